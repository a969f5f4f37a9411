import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { inject, onTestFinished } from 'vitest';
import { newDatabase, queryPostgres } from '../postgres.ts';

/** Set in the "postgres" project, which runs the same tests again on that database. */
const POSTGRES = inject('postgres');

/** The `storage` setting for a new hub. */
export async function newStorage() {
  if (!POSTGRES) return undefined;
  const url = await newDatabase(POSTGRES);
  onTestFinished(() => queryPostgres(POSTGRES, `drop database ${new URL(url).pathname.slice(1)} with (force)`));
  return url;
}

/** Runs SQL directly on a hub's database. Returns the rows if the SQL is a single query. */
export async function runSql({ data, storage }, sql) {
  if (storage) return queryPostgres(storage, sql);
  const db = new Sqlite(join(data, 'hub.db'));
  try {
    return /^select/.test(sql) ? db.prepare(sql).all() : void db.exec(sql);
  } finally {
    db.close();
  }
}

/** Pass this as `storage` to force SQLite, for a test of the database file itself. */
export const SQLITE = null;
