import { join } from 'node:path';
import type { Settings } from '../settings/schema.ts';
import type { Log } from '../telemetry/log.ts';
import type { Store } from './store.ts';

export const DATABASE_FILE = 'hub.db';

/** Opens the database of the settings. Only its driver is loaded. */
export async function openStore({ storage, data, replicas }: Settings, log: Log): Promise<Store> {
  if (storage) return (await import('./postgres/postgres.ts')).openPostgres({ url: storage, log, ...replicas });
  return (await import('./sqlite.ts')).openSqlite({ file: join(data, DATABASE_FILE), log });
}
