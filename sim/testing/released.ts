// Restores the databases in hub/base/store/released/, which released hubs wrote, so that today's hub can open them.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { importJWK } from 'jose';
import { inject } from 'vitest';
import { queryPostgres } from '../postgres.ts';
import { keyFrom } from './peer.ts';
import { ROOT, scratch } from './scratch.ts';
import { newStorage, runSql } from './storage.ts';

export const RELEASED = join(ROOT, 'hub/base/store/released');

/** The database that this vitest project runs on. */
export const DATABASE = inject('postgres') ? 'postgres' : 'sqlite';

/** Each has a folder, such as `v6`, with a sub-folder for each database. */
export const RELEASES = readdirSync(RELEASED).filter((name) => /^v\d+$/.test(name));

/** Loads a dump into a new database. Gives the `data` and `storage` settings of a hub that opens it. */
export async function loadDump(file) {
  const [data, storage, dump] = [scratch(), await newStorage(), readFileSync(file, 'utf8')];
  if (storage) await queryPostgres(storage, dump);
  // A dump writes the full-text index's own tables directly, which SQLite allows only in unsafe mode.
  else new Sqlite(join(data, 'hub.db')).unsafeMode().exec(dump).close();
  return { data, storage };
}

/** Restores a release's database and owner key. `held` is what its clients held then: ids, tokens and passwords. */
export async function restoreRelease(release) {
  const folder = join(RELEASED, release, DATABASE);
  const place = await loadDump(join(folder, 'hub.sql'));
  copyFileSync(join(folder, 'admin.key'), join(place.data, 'admin.key'));
  return { place, held: JSON.parse(readFileSync(join(folder, 'held.json'), 'utf8')) };
}

const TABLE_NAMES = {
  postgres: 'select tablename as name from pg_tables where schemaname = current_schema()',
  // Shadow tables are the inside of the full-text index, which SQLite rearranges as it likes.
  sqlite: "select name from pragma_table_list where type in ('table', 'virtual') and name not like 'sqlite_%'",
};

/** Every row of the database, by table. */
export async function rowsIn(place) {
  const rows = {};
  for (const { name } of await runSql(place, TABLE_NAMES[DATABASE])) {
    const columns = name === 'passage_terms' ? 'rowid, terms' : '*';
    rows[name] = await runSql(place, `select ${columns} from "${name}"`);
  }
  return rows;
}

/** A device's `key` and `token` as `Peer.auth` takes them, from its private JWK. */
export async function credentialsOf({ privateJwk, token }) {
  const { d: _privatePart, ...jwk } = privateJwk;
  return { key: keyFrom(await importJWK(privateJwk, 'ES256'), jwk), token };
}
