import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AuditSource } from '../../../protocol/audit/verify.ts';
import { DATABASE_FILE, openStore } from '../../base/drivers/open.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { logPageAfter } from '../../core/audit/checkpoints.ts';
import { publicKeys } from '../../core/audit/keys.ts';
import { loadSettingsFromFlags } from './settings-flags.ts';

/** Opens the database of a stopped hub, and passes its audit log to `use`. No checkpoint is signed. */
export async function withStoredLog<Result>(
  { data }: { data?: string },
  use: (log: AuditSource) => Promise<Result>,
  errorIfNoDatabase: unknown,
): Promise<Result> {
  const { settings } = await loadSettingsFromFlags({ data });
  if (!settings.storage && !existsSync(join(settings.data, DATABASE_FILE))) throw errorIfNoDatabase;
  const store = await openStore(settings, createLog('warn'));
  const { read } = store;
  return use({ keys: () => publicKeys(read), stretch: (after) => logPageAfter(read, after) }).finally(() =>
    store.close(),
  );
}
