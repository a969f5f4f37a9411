import { createInterface, type Interface } from 'node:readline/promises';
import { AIPError } from '../../protocol/errors.ts';
import type { Question } from '../sdk/node.ts';
import { stripControls } from './output.ts';

/** Asks the hub's question at the terminal. With no terminal, answers "no" if that is one of the options. */
export async function answerAtTerminal({ text, options, signal, answer }: Question, open?: Interface): Promise<void> {
  const ids = options.map(({ id }) => id);
  console.error(stripControls(text));
  if (!process.stdin.isTTY) {
    if (ids.includes('no')) await answer('no');
    return;
  }
  // With `terminal: false`, readline leaves Ctrl-C to the command's own handler.
  const terminal = open ?? createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  try {
    while (!signal.aborted) {
      const typed = await terminal.question(`[${stripControls(ids.join('/'))}] `, { signal }).catch(() => '');
      await (typed.trim() &&
        answer(typed.trim()).catch((error: unknown) => error instanceof AIPError && console.error(error.message)));
    }
  } finally {
    if (!open) terminal.close();
  }
}
