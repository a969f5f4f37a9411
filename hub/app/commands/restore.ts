import type { Command } from 'commander';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { restore } from '../backup/restore.ts';
import { formatContents } from './backup.ts';
import { loadSettingsFromFlags, type SettingsFlags, withFolderFlags } from './settings-flags.ts';
import type { FormatCommand } from './welcome.ts';

export function define(command: Command, formatCommand: FormatCommand): void {
  withFolderFlags(command)
    .description(
      'Makes a hub from a backup, in the data folder or the "storage" of the settings. No device pairs again.',
    )
    .argument('<file>', 'what `aip backup` wrote')
    .option('--force', 'move the hub that is in the folder aside')
    .action(async (file: string, flags: SettingsFlags & { force?: boolean }) => {
      const { settings } = await loadSettingsFromFlags(flags);
      const restored = await restore(resolvePath(file), settings, { force: flags.force, log: createLog('warn') });
      const lines = [
        `Restored. ${formatContents(restored)}`,
        ...(restored.setAside ? [`What was there is in ${restored.setAside}.`] : []),
        'Any device or key that you have revoked since the backup is back: revoke it again.',
        `Start the hub: ${formatCommand('serve', settings.data)}`,
      ];
      console.log(flags.json ? JSON.stringify(restored) : lines.join('\n'));
    });
}
