import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { reportFailure } from './exit.ts';
import { textFrom } from './input.ts';
import { invokeAndPrint, type RequestFlags, withRequestFlags } from './request.ts';
import { withHubAction } from './target.ts';

export function define(chat: Command): void {
  withRequestFlags(chat).description('Talks with an agent, one line at a time. Ctrl-C cancels a reply; Ctrl-D leaves.');
  withHubAction(chat, async (hub, flags: RequestFlags) => {
    await hub.connect();
    if (!process.stdin.isTTY) {
      const lines = (await textFrom([], 'something to say')).split('\n').filter((line) => line.trim() !== '');
      for (const line of lines) await invokeAndPrint(hub, { prompt: line }, flags);
      return;
    }

    const terminal = createInterface({ input: process.stdin, output: process.stderr, prompt: '> ' });
    let answering: AbortController | undefined;
    terminal.on('SIGINT', () => {
      if (answering && !answering.signal.aborted) return answering.abort();
      hub.close();
      terminal.close();
    });
    let isOpen = true;
    terminal.on('close', () => {
      isOpen = false;
    });
    terminal.prompt();
    for await (const line of terminal) {
      answering = new AbortController();
      if (line.trim() !== '')
        await invokeAndPrint(hub, { prompt: line }, flags, { signal: answering.signal, terminal }).catch((error) =>
          reportFailure(error, flags),
        );
      answering = undefined;
      if (isOpen) terminal.prompt();
    }
    console.error();
  });
}
