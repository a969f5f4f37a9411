import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { AIPError } from '../../../protocol/errors.ts';
import type { Settings } from '../settings/schema.ts';
import type { Store } from '../store/store.ts';
import type { Log } from '../telemetry/log.ts';

export const DATABASE_FILE = 'hub.db';

/** Opens the database that the settings name, and imports only that database's driver. */
export async function openStore({ storage, data, replicas }: Settings, log: Log): Promise<Store> {
  if (storage) return (await import('./postgres/postgres.ts')).openPostgres({ url: storage, log, ...replicas });
  return (await import('./sqlite.ts')).openSqlite({ file: join(data, DATABASE_FILE), log });
}

/** Returns the path of the SQLite file in a data folder. Throws if the file does not exist. */
export function requireDatabaseIn(folder: string): string {
  const file = join(folder, DATABASE_FILE);
  if (existsSync(file)) return file;
  throw new AIPError('not_found', `There is no ${file}.`, { hint: 'Give the folder with --data.' });
}
