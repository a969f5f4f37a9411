import type { Command } from 'commander';
import { type AskFlags, ask, withAskFlags } from './asking.ts';
import { textFrom } from './input.ts';
import { interruption } from './interrupt.ts';
import { onHub } from './target.ts';

const EXAMPLES = `
Examples:
  aip invoke "What's on my todo list?"
  aip invoke --session sess_work --agent llama "Where did we get to?"
  git diff | aip invoke --agent llama "Review this:" -`;

export function define(invoke: Command): void {
  withAskFlags(invoke)
    .description('Asks an agent one thing and prints the reply. Ctrl-C cancels the request.')
    .argument('[prompt...]', 'what to ask; "-", or none, reads standard input')
    .option('--id <id>', 'your own id for the request: asking again with it gives the same reply and runs nothing')
    .addHelpText('after', EXAMPLES);
  onHub(invoke, async (hub, flags: AskFlags, words: string[]) => {
    const prompt = await textFrom(words, 'a prompt');
    await hub.connect();
    await ask(hub, prompt, flags, { signal: interruption() });
  });
}
