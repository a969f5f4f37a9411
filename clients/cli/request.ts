// What `invoke` and `chat` share: the flags of a request, and printing a reply as it comes.

import type { Interface } from 'node:readline/promises';
import { type Command, Option } from 'commander';
import { DEFAULT_SESSION_ALIAS } from '../../protocol/constants.ts';
import type { InvokeResult } from '../../protocol/invoke.ts';
import type { AIPHub, InvokeOptions, Question } from '../sdk/node.ts';
import { commaList, namedValues, repeated, wholeNumber } from './flags.ts';
import { stripControls } from './output.ts';
import { answerAtTerminal } from './terminal-question.ts';

export interface RequestFlags {
  session?: string | false;
  agent?: string;
  capability?: string;
  param?: Record<string, string>;
  contextSession?: string;
  includeBlocks?: string[];
  includeTag?: string[];
  excludeTag?: string[];
  maxTokens?: number;
  enrichment?: InvokeOptions['enrichment'];
  deliverTo?: string[];
  save: boolean;
  stream?: boolean;
  verbose?: boolean;
  json?: boolean;
  id?: string;
}

export function withRequestFlags(command: Command): Command {
  return command
    .option('-s, --session <id>', 'the session (default: your default one)')
    .option('--no-session', 'use no session; only with an API key')
    .option('-a, --agent <id>', 'the agent, or "auto" (default: your default one)')
    .option('--capability <name>', 'which of its capabilities, if the prompt is not to decide')
    .option('--param <name=value>', 'a value for that; repeat it for more', namedValues)
    .option('--context-session <id>', 'take the context from another session')
    .option('--include-blocks <ids>', 'show the agent these blocks', commaList)
    .option('--include-tag <tags>', 'show it only history with one of these tags', commaList)
    .option('--exclude-tag <tags>', 'show it no block with one of these tags', commaList)
    .option('--max-tokens <n>', 'the budget for context', wholeNumber)
    .addOption(
      new Option('--enrichment <mode>', 'auto adds preferences, and whatever a search for the prompt finds').choices([
        'none',
        'manual',
        'auto',
      ]),
    )
    .option('--deliver-to <device>', 'send the reply to this device too; repeat it for more', repeated)
    .option('--no-save', 'do not store the exchange in the session')
    .option('--stream', 'print as it comes: the default for text; with --json, one event a line')
    .option('--no-stream', 'print only a whole reply')
    .option('-v, --verbose', 'also show context, thinking and tools, on stderr');
}

type PromptInput = Pick<InvokeOptions, 'prompt' | 'listen' | 'voiceResponse'>;

function requestOf(input: PromptInput, flags: RequestFlags): InvokeOptions {
  const { agent, enrichment, id, contextSession, includeBlocks, includeTag, excludeTag, maxTokens } = flags;
  const session = flags.session === false ? undefined : (flags.session ?? DEFAULT_SESSION_ALIAS);
  const context = {
    session: contextSession,
    includeBlocks,
    includeByTag: includeTag,
    excludeByTag: excludeTag,
    maxTokens,
  };
  const { capability, param: parameters } = flags;
  return {
    ...input,
    id,
    session,
    agent,
    capability,
    parameters,
    context,
    enrichment,
    deliverTo: flags.deliverTo,
    saveToSession: flags.save,
  };
}

export async function invokeAndPrint(
  hub: AIPHub,
  input: PromptInput,
  flags: RequestFlags,
  { signal, terminal }: { signal?: AbortSignal; terminal?: Interface } = {},
): Promise<InvokeResult> {
  const { json, verbose, stream = !json } = flags;
  function onQuestion(question: Question): Promise<void> {
    if (isMidLine) write('\n');
    return answerAtTerminal(question, terminal);
  }
  let isMidLine = false;
  function write(text: string): void {
    // Text for a file or a pipe is passed on untouched.
    process.stdout.write(process.stdout.isTTY ? stripControls(text) : text);
    if (text !== '') isMidLine = !text.endsWith('\n');
  }
  function printAside(text: string): void {
    if (isMidLine) write('\n');
    console.error(stripControls(text));
  }

  try {
    const reply = await hub.invoke({ ...requestOf(input, flags), stream: true, signal, onQuestion });
    let starts = 0;
    for await (const event of reply) {
      const { type, ...details } = event;
      if (json && stream) write(`${JSON.stringify(event)}\n`);
      else if (type === 'text_delta') write(stream ? event.content : '');
      else if (type === 'transcript') printAside(`> ${event.content}`);
      else if (type === 'start' && starts++ > 0 && stream)
        printAside('(The hub restarted, and the agent answers anew.)');
      else if (verbose && type !== 'complete') printAside(`${type} ${JSON.stringify(details)}`);
    }
    const result = await reply.result();
    if (!stream) write(json ? JSON.stringify(result) : result.output);
    return result;
  } finally {
    if (isMidLine) write('\n');
  }
}
