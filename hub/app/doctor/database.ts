import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { MIB } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { DATABASE_FILE } from '../../base/drivers/open.ts';
import { checkSchemaVersion } from '../../base/drivers/sqlite.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { MIGRATIONS } from '../../base/store/schema/migrations.ts';
import { fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import type { AgentToCheck } from './agents.ts';

const LOW_SPACE_BYTES = 100 * MIB;
const formatSize = (bytes: number) => (bytes < 1e10 ? `${Math.ceil(bytes / 1e6)} MB` : `${Math.round(bytes / 1e9)} GB`);

function withReadOnlyDatabase<Result>(
  folder: string,
  read: (db: Sqlite.Database, file: string) => Result,
): Result | undefined {
  const file = join(folder, DATABASE_FILE);
  if (!existsSync(file)) return undefined;
  const db = new Sqlite(file, { readonly: true });
  try {
    return read(db, file);
  } finally {
    db.close();
  }
}

/**
 * Checks the SQLite file's version, integrity, permissions and free space. The integrity check reads the whole file, so
 * this never runs inside a hub's process.
 */
export function checkDatabase(folder: string): Verdict {
  const verdict = withReadOnlyDatabase(folder, (db, file) => {
    checkSchemaVersion(db, file, MIGRATIONS.length);
    const result = String(db.pragma('quick_check(1)', { simple: true }));
    if (result !== 'ok') throw new Error(`${file} is damaged: ${result.replace(/\s+/g, ' ')}`);
    if (![folder, file].every(isWritable))
      return fault(`This user may not write to ${file}.`, 'Run the hub as the owner of its folder.');
    const { bavail, bsize } = statfsSync(folder);
    const summary = `${file} is sound: ${formatSize(statSync(file).size)}, with ${formatSize(bavail * bsize)} free.`;
    return bavail * bsize < LOW_SPACE_BYTES
      ? fault(summary, 'Make room, or the hub will soon refuse presses.')
      : ok(summary);
  });
  return (
    verdict ?? note(`There is none yet in ${folder}.`, '`aip serve` makes it. If your hub is elsewhere, give --data.')
  );
}

export async function checkPostgres(url: string): Promise<Verdict> {
  const { withSnapshot } = await import('../../base/drivers/postgres/snapshot.ts');
  try {
    const replicas = await withSnapshot(url, (db) => db.selectFrom('replicas').select('id').execute());
    return ok(`PostgreSQL answers. Replicas: ${replicas.length}.`);
  } catch (error) {
    if (error instanceof AIPError && error.code === 'not_found') return note(error.message, error.hint);
    throw error;
  }
}

/** Returns an empty list if the database cannot be read. The database check reports that failure. */
export async function readStoredAgents({ data, storage }: Settings): Promise<AgentToCheck[]> {
  try {
    const rows = storage
      ? await (await import('../../base/drivers/postgres/snapshot.ts')).withSnapshot(storage, (db) =>
          db.selectFrom('agents').selectAll().execute(),
        )
      : withReadOnlyDatabase(data, (db) =>
          db.prepare<[], { id: string; settings: string }>('select * from agents').all(),
        );
    return (rows ?? []).map(({ id, settings }) => ({ id, settings: JSON.parse(settings) }));
  } catch {
    return [];
  }
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
