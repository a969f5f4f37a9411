import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { MIB } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { DATABASE_FILE } from '../../base/drivers/open.ts';
import { checkVersion } from '../../base/drivers/sqlite.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { MIGRATIONS } from '../../base/store/schema/migrations.ts';
import { fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import type { ExaminedAgent } from './agents.ts';

const LOW_SPACE_BYTES = 100 * MIB;
const sizeOf = (bytes: number) => (bytes < 1e10 ? `${Math.ceil(bytes / 1e6)} MB` : `${Math.round(bytes / 1e9)} GB`);

function reading<Result>(folder: string, read: (db: Sqlite.Database, file: string) => Result): Result | undefined {
  const file = join(folder, DATABASE_FILE);
  if (!existsSync(file)) return undefined;
  const db = new Sqlite(file, { readonly: true });
  try {
    return read(db, file);
  } finally {
    db.close();
  }
}

/** It reads the whole file, so it is never run within a hub. */
export function checkDatabase(folder: string): Verdict {
  const verdict = reading(folder, (db, file) => {
    checkVersion(db, file, MIGRATIONS.length);
    const result = String(db.pragma('quick_check(1)', { simple: true }));
    if (result !== 'ok') throw new Error(`${file} is damaged: ${result.replace(/\s+/g, ' ')}`);
    if (![folder, file].every(isWritable))
      return fault(`This user may not write to ${file}.`, 'Run the hub as the owner of its folder.');
    const { bavail, bsize } = statfsSync(folder);
    const facts = `${file} is sound: ${sizeOf(statSync(file).size)}, with ${sizeOf(bavail * bsize)} free.`;
    return bavail * bsize < LOW_SPACE_BYTES
      ? fault(facts, 'Make room, or the hub will soon refuse presses.')
      : ok(facts);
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

/** Gives none if the database cannot be read, which is reported apart. */
export async function storedAgents({ data, storage }: Settings): Promise<ExaminedAgent[]> {
  try {
    const rows = storage
      ? await (await import('../../base/drivers/postgres/snapshot.ts')).withSnapshot(storage, (db) =>
          db.selectFrom('agents').selectAll().execute(),
        )
      : reading(data, (db) => db.prepare<[], { id: string; settings: string }>('select * from agents').all());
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
