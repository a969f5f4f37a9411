import { networkInterfaces } from 'node:os';
import type { Hub } from '../hub.ts';
import { LOOPBACK } from '../listen.ts';
import type { Settings } from '../settings/schema.ts';

/** Spells an `aip` command for the hub whose data is in a folder. */
export type Spell = (words: string, folder: string) => string;

/** What a person sees when the hub has started: where it is, and commands that work as they are printed. */
export function welcome({ http, mqtt }: Hub['addresses'], { data, lan }: Settings, spell: Spell): string {
  const at = (host: string) => `${http.replace(LOOPBACK, host)}  ${mqtt.replace(LOOPBACK, host)}`;
  const elsewhere = lan ? networkAddresses().map(at) : ['off (start with --lan to let real devices in)'];
  const button = spell('sim button', data);
  return [
    'The hub is running.',
    '',
    `  This machine  ${at(LOOPBACK)}`,
    ...elsewhere.map((line) => `  Network       ${line}`),
    `  Data          ${data}`,
    '',
    `Next, in another terminal${button.startsWith('npx') ? ' in this folder' : ''}, pair a simulated button:`,
    '',
    `  ${button}`,
    '',
    'Or ask something straight away:',
    '',
    `  ${spell('invoke "What can you do?"', data)}`,
    '',
  ].join('\n');
}

function networkAddresses(): string[] {
  const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return all.filter(({ internal, family }) => !internal && family === 'IPv4').map(({ address }) => address);
}
