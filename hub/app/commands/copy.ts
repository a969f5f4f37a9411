import type { Command } from 'commander';
import { z } from 'zod';
import { AIPError } from '../../../protocol/errors.ts';
import { parse } from '../../../protocol/parse.ts';
import { requireDatabaseIn } from '../../base/drivers/open.ts';
import { postgresUrl } from '../../base/settings/schema.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { copyToPostgres } from '../backup/restore.ts';
import { loadSettingsFromFlags, type SettingsFlags, withFolderFlags } from './settings-flags.ts';

export function define(copy: Command): void {
  withFolderFlags(copy)
    .description(
      'Copies the SQLite hub in the data folder to an empty PostgreSQL database, all or nothing. Stop the hub first.',
    )
    .argument('[url]', 'the database (default: the "storage" setting, which keeps its password out of the command)')
    .action(async (url: string | undefined, flags: SettingsFlags) => {
      const { settings } = await loadSettingsFromFlags(flags);
      if (!(url ?? settings.storage))
        throw new AIPError('bad_request', 'Give the database: `aip copy postgres://USER@HOST/NAME`, or "storage".');
      const target = parse(z.object({ url: postgresUrl }), { url: url ?? settings.storage });
      const file = requireDatabaseIn(settings.data);
      const rows = await copyToPostgres(file, { storage: target.url, replicas: settings.replicas }, createLog('warn'));
      const summary = `Copied ${rows} rows. Start the hub with that address as "storage". ${file} is as it was, and must not be served too.`;
      console.log(flags.json ? JSON.stringify({ rows }) : summary);
    });
}
