import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { AIPError } from '../../../protocol/errors.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { type BackupContents, backUp } from '../backup/backup.ts';
import { loadSettingsFromFlags, type SettingsFlags, withFolderFlags } from './settings-flags.ts';

export const formatContents = ({ devices, sessions, files }: BackupContents) =>
  `Devices: ${devices}. Sessions: ${sessions}. Files: ${files.join(', ') || 'none'}.`;

export function define(backup: Command): void {
  withFolderFlags(backup)
    .description(
      "Writes the hub, keys and all, to one file. The hub may be running. Keep the file as safe as the owner's key.",
    )
    .argument('[file]', 'the file, or a folder for one that is named by the time', '.')
    .action(async (destination: string, flags: SettingsFlags) => {
      const { settings } = await loadSettingsFromFlags(flags);
      const path = resolvePath(destination);
      const name = `aip-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}.backup`;
      const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, name) : path;
      if (existsSync(file))
        throw new AIPError('conflict', `There is already a file ${file}.`, { hint: 'Choose another name.' });
      const contents = await backUp(settings, file, createLog('warn'));
      console.log(flags.json ? JSON.stringify({ file, ...contents }) : `Wrote ${file}. ${formatContents(contents)}`);
    });
}
