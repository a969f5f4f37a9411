import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { ADDRESS_FILE } from '../../../protocol/constants.ts';
import { writeFileAtomically } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { keepHeapSmall } from './heap.ts';
import { loadSettingsFromFlags, type SettingsFlags, withSettingsFlags } from './settings-flags.ts';
import { type FormatCommand, formatWelcome } from './welcome.ts';

export function define(serve: Command, formatCommand: FormatCommand): void {
  withSettingsFlags(serve)
    .description('Starts the hub. Ctrl-C or SIGTERM stops it, after the agents at work have had a moment to finish.')
    .action((flags: SettingsFlags) => run(flags, formatCommand));
}

async function run(flags: SettingsFlags, formatCommand: FormatCommand): Promise<void> {
  keepHeapSmall();
  const { settings } = await loadSettingsFromFlags(flags);
  const { startHub } = await import('../hub.ts');
  const log = createLog(settings.log.level);
  // A log on a full disk, or in a pipe that nobody reads any more, must not take the hub down.
  process.stderr.on('error', () => {});
  // Use `on`, not `once`: under npm, Ctrl-C arrives twice, from the terminal and again forwarded by npm.
  const stopSignal = new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, resolve);
  });

  const hub = await startHub({ settings, log, env: process.env });
  const addressFile = join(settings.data, ADDRESS_FILE);
  try {
    writeFileAtomically(addressFile, `${JSON.stringify(hub.addresses)}\n`);
    console.log(
      flags.json
        ? JSON.stringify({ event: 'listening', ...hub.addresses })
        : await formatWelcome(hub, settings, formatCommand),
    );
    log.info({ signal: await stopSignal }, 'stopping');
  } finally {
    rmSync(addressFile, { force: true });
    await hub.stop();
  }
}
