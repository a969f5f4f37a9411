import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AuditSource } from '../../../protocol/audit/verify.ts';
import { DATABASE_FILE, openStore } from '../../base/drivers/open.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { stretchAfter } from '../../core/audit/checkpoints.ts';
import { publicKeys } from '../../core/audit/keys.ts';
import { settingsFrom } from './settings-flags.ts';

/** Lends the audit log of a hub that is stopped. It signs nothing. */
export async function withStoredLog<Result>(
  { data }: { data?: string },
  use: (log: AuditSource) => Promise<Result>,
  otherwise: unknown,
): Promise<Result> {
  const { settings } = await settingsFrom({ data });
  if (!settings.storage && !existsSync(join(settings.data, DATABASE_FILE))) throw otherwise;
  const store = await openStore(settings, createLog('warn'));
  const { read } = store;
  return use({ keys: () => publicKeys(read), stretch: (after) => stretchAfter(read, after) }).finally(() =>
    store.close(),
  );
}
