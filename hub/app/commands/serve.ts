import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { ADDRESS_FILE } from '../../../protocol/constants.ts';
import { writeWhole } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { keepHeapSmall } from './heap.ts';
import { type SettingsFlags, settingsFrom, withSettingsFlags } from './settings-flags.ts';
import { type Spell, welcome } from './welcome.ts';

export function define(serve: Command, spell: Spell): void {
  withSettingsFlags(serve)
    .description('Starts the hub. Ctrl-C or SIGTERM stops it, after the agents at work have had a moment to finish.')
    .action((flags: SettingsFlags) => run(flags, spell));
}

async function run(flags: SettingsFlags, spell: Spell): Promise<void> {
  keepHeapSmall();
  const { settings } = await settingsFrom(flags);
  const { startHub } = await import('../hub.ts');
  const log = createLog(settings.log.level);
  // A log on a full disk, or in a pipe that nobody reads any more, must not take the hub down.
  process.stderr.on('error', () => {});
  // The handlers stay, because npm passes on the Ctrl-C that the terminal has already delivered.
  const stopAsked = new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, resolve);
  });

  const hub = await startHub({ settings, log, env: process.env });
  const addressFile = join(settings.data, ADDRESS_FILE);
  try {
    writeWhole(addressFile, `${JSON.stringify(hub.addresses)}\n`);
    console.log(
      flags.json ? JSON.stringify({ event: 'listening', ...hub.addresses }) : await welcome(hub, settings, spell),
    );
    log.info({ signal: await stopAsked }, 'stopping');
  } finally {
    rmSync(addressFile, { force: true });
    await hub.stop();
  }
}
