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

/** Runs SQL behind a hub's back. Gives the rows of a lone query. */
export async function runSql({ data, storage }, sql) {
  if (storage) return queryPostgres(storage, sql);
  const db = new Sqlite(join(data, 'hub.db'));
  try {
    return /^select/.test(sql) ? db.prepare(sql).all() : void db.exec(sql);
  } finally {
    db.close();
  }
}

/** As `storage`, for a test of the file itself. */
export const SQLITE = null;
