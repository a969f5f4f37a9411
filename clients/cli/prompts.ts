import type { Command } from 'commander';
import type { NewPrompt, SavedPrompt } from '../../protocol/records/buttons.ts';
import { repeated } from './flags.ts';
import { textFrom } from './input.ts';
import { show, table } from './output.ts';
import { resolveId } from './resolve-id.ts';
import { type Flags, withHubAction } from './target.ts';

export function withPromptFlags(command: Command): Command {
  return command
    .option('--session <id>', 'the session (default: the default one)')
    .option('--agent <id>', 'the agent (default: the default one)')
    .option('--reply-to <device>', 'a speaker or phone that gets its replies and timers; repeat it for more', repeated);
}

export function define(prompts: Command): void {
  prompts.description('A saved prompt is a button with no hardware. Phones and Home Assistant show it.');

  withHubAction(
    prompts.command('list', { isDefault: true }).description('list the saved prompts'),
    async (hub, flags) => show(flags, await hub.prompts.list(), describeAll),
  );

  withHubAction(
    withPromptFlags(prompts.command('add'))
      .description('save a prompt')
      .argument('<name>', 'the label of its button')
      .argument('[prompt...]', 'what it asks; "-", or none, reads standard input'),
    async (hub, flags: Flags<Partial<NewPrompt>>, name: string, words: string[]) => {
      const { session, agent, replyTo } = flags;
      const prompt = await textFrom(words, 'the prompt');
      show(flags, await hub.prompts.add({ name, prompt, session, agent, replyTo }), () => `Saved ${name}.`);
    },
  );

  withHubAction(
    prompts.command('remove').description('remove a saved prompt').argument('<prompt>', 'its id or name'),
    async (hub, flags, given: string) =>
      show(
        flags,
        await hub.prompts.remove(await resolveId(given, await hub.prompts.list())),
        ({ name }) => `Removed ${name}.`,
      ),
  );
}

function describeAll(prompts: SavedPrompt[]): string {
  if (prompts.length === 0) return 'None yet. Try: aip prompts add Shopping "What is on my shopping list?"';
  return table(prompts, { ID: ({ id }) => id, NAME: ({ name }) => name, ASKS: ({ prompt }) => JSON.stringify(prompt) });
}
