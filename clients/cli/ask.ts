import type { Command } from 'commander';
import { DEFAULT_QUESTION_SECONDS } from '../../protocol/await-answer.ts';
import { EXIT } from './exit.ts';
import { repeated } from './flags.ts';
import { textFrom } from './input.ts';
import { interruptSignal } from './interrupt.ts';
import { type MessageFlags, requireRecipients, withMessageFlags } from './message-flags.ts';
import { show } from './output.ts';
import { withHubAction } from './target.ts';

const HELP = `
It prints the option that was chosen. The exit code is 0 for the first option,
1 for any other, and 5 if nobody answered and there is no default.

Examples:
  aip ask "Deploy to production?" && ./deploy
  aip ask "Lunch?" --option pizza --option soup --default soup --expires 5m`;

export function define(ask: Command): void {
  withMessageFlags(ask, '10m')
    .description('Asks a question on devices, and waits for the first answer. Ctrl-C takes it back.')
    .option('--option <text>', 'an answer to offer; repeat it for up to four (default: yes and no)', repeated)
    .option('--default <option>', 'the option that stands if nobody answers in time')
    .addHelpText('after', HELP);

  withHubAction(ask, async (hub, flags: MessageFlags & { option?: string[]; default?: string }, words: string[]) => {
    const { to: devices, option: options, expires: expiresIn = DEFAULT_QUESTION_SECONDS } = flags;
    const text = await textFrom(words, 'the question');
    const signal = interruptSignal();
    const asked = await hub.questions.create({ text, options, devices, expiresIn, default: flags.default });
    if (asked.devices.length === 0) await hub.questions.withdraw(asked.id);
    requireRecipients(asked.devices);

    const question = await hub.questions.wait(asked, { signal });
    const position = question.options.findIndex(({ id }) => id === question.option);
    if (question.status === 'expired') console.error('Nobody answered in time.');
    if (flags.json || position >= 0) show(flags, question, () => options?.[position] ?? question.option ?? '');
    process.exitCode = position < 0 ? EXIT.unanswered : Math.min(position, 1);
  });
}
