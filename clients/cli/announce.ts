import type { Command } from 'commander';
import { textFrom } from './input.ts';
import { type MessageFlags, requireRecipients, withMessageFlags } from './message-flags.ts';
import { show } from './output.ts';
import { withHubAction } from './target.ts';

export function define(announce: Command): void {
  withMessageFlags(announce, '7d').description('Says something on devices. One that is asleep gets it when it wakes.');
  withHubAction(announce, async (hub, flags: MessageFlags, words: string[]) => {
    const sent = await hub.announce({
      text: await textFrom(words, 'what to say'),
      devices: flags.to,
      expiresIn: flags.expires,
    });
    requireRecipients(sent.devices);
    show(flags, sent, ({ devices }) => `Sent to ${devices.length} device${devices.length === 1 ? '' : 's'}.`);
  });
}
