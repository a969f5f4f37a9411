// The arguments, flags and checks that `announce` and `ask` share.
import type { Command } from 'commander';
import { AIPError } from '../../protocol/errors.ts';
import { repeated, seconds } from './flags.ts';
import type { Flags } from './target.ts';

export type MessageFlags = Flags<{ to?: string[]; expires?: number }>;

export function withMessageFlags(command: Command, defaultExpiry: string): Command {
  return command
    .argument('[text...]', 'the words; "-", or none, reads standard input')
    .option('--to <device>', 'a device, by id or name; repeat it for more (default: all)', repeated)
    .option('--expires <time>', `how long it waits for them, such as 90s or 2h (default: ${defaultExpiry})`, seconds);
}

export function requireRecipients(devices: string[]): void {
  if (devices.length > 0) return;
  throw new AIPError('not_found', 'No device is paired, so nobody will hear it.', {
    hint: '`aip sim button` simulates one.',
  });
}
