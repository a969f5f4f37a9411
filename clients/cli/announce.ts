import type { Command } from 'commander';
import { textFrom } from './input.ts';
import { type ReachFlags, requireRecipients, withReachFlags } from './message-flags.ts';
import { show } from './output.ts';
import { onHub } from './target.ts';

export function define(announce: Command): void {
  withReachFlags(announce, '7d').description('Says something on devices. One that is asleep gets it when it wakes.');
  onHub(announce, async (hub, flags: ReachFlags, words: string[]) => {
    const sent = await hub.announce({
      text: await textFrom(words, 'what to say'),
      devices: flags.to,
      expiresIn: flags.expires,
    });
    requireRecipients(sent.devices);
    show(flags, sent, ({ devices }) => `Sent to ${devices.length} device${devices.length === 1 ? '' : 's'}.`);
  });
}
