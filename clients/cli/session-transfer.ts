// The `sessions` commands that compact, export and import.
import { createReadStream, renameSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { readUpTo } from '../../protocol/bytes.ts';
import { DEFAULT_SESSION_ALIAS, LIMITS } from '../../protocol/constants.ts';
import { AIPError, messageOf } from '../../protocol/errors.ts';
import type { Compaction, ContextRules } from '../../protocol/records/context.ts';
import type { ImportReport } from '../../protocol/records/transfer.ts';
import { commaList, wholeNumber } from './flags.ts';
import { show, table } from './output.ts';
import { type Flags, withHubAction } from './target.ts';

export function defineTransfer(sessions: Command): void {
  const sessionCommand = (name: string, description: string) =>
    sessions.command(name).description(description).argument('[id]', 'the session', DEFAULT_SESSION_ALIAS);

  withHubAction(
    sessionCommand('compact', 'put a summary in the place of old blocks, which stay searchable and exportable')
      .option('--keep <n>', 'how many of the newest to leave (default: 20, or a quarter)', wholeNumber)
      .option('--blocks <ids>', 'just these', commaList),
    async (hub, { keep, blocks, ...flags }: Flags<{ keep?: number; blocks?: string[] }>, id: string) =>
      show(flags, await hub.sessions.compact(id, { keep, blocks }), describeCompaction),
  );

  withHubAction(
    sessions
      .command('rule')
      .description('show or set when sessions are compacted by themselves, and who writes the summaries')
      .option('--compact-at <tokens>', 'the size at which one is compacted; 0 for never', wholeNumber)
      .option('--summariser <agent>', 'a model agent; "" for extracts'),
    async (hub, { compactAt, summariser, ...flags }: Flags<Partial<ContextRules>>) =>
      show(flags, await hub.rules.update({ compactAt, summariser }), describeRule),
  );

  withHubAction(
    sessionCommand('export', 'print a whole session as JSON').option('--out <file>', 'write it to a file instead'),
    async (hub, flags: Flags<{ out?: string }>, id: string) => {
      const exported = await hub.sessions.export(id);
      if (flags.out === undefined) return console.log(JSON.stringify(exported));
      writeAtomically(flags.out, `${JSON.stringify(exported)}\n`);
      show(
        flags,
        { file: flags.out, blocks: exported.blocks.length },
        ({ file, blocks }) => `Wrote ${blocks} blocks to ${file}.`,
      );
    },
  );

  withHubAction(
    sessions
      .command('import')
      .description('make a session from an export, AIP blocks, ChatGPT’s conversations.json, or a Claude Code .jsonl')
      .argument('<file>', '"-" reads standard input')
      .option('--name <name>', 'the session’s name, if the file makes just one'),
    async (hub, flags: Flags<{ name?: string }>, file: string) => {
      const bytes = await readUpTo(
        file === '-' ? process.stdin : createReadStream(file),
        LIMITS.importBytes,
        file,
      ).catch((error: unknown) => {
        throw error instanceof AIPError
          ? error
          : new AIPError('bad_request', `Cannot read ${file}: ${messageOf(error)}.`);
      });
      show(flags, await hub.sessions.import(bytes, { name: flags.name }), ({ imported }) => describeImport(imported));
    },
  );
}

/** Writes a temporary file and renames it, so that a full disk cannot destroy an earlier export of the same name. */
function writeAtomically(file: string, text: string): void {
  try {
    writeFileSync(`${file}.new`, text, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  } catch (error) {
    throw new AIPError('bad_request', `Cannot write ${file}: ${messageOf(error)}.`);
  }
}

function describeCompaction({ blocksCompacted, tokensBefore, tokensAfter, summary, hint }: Compaction): string {
  if (blocksCompacted === 0) return 'There is nothing to compact.';
  const outcome = `Compacted ${blocksCompacted} blocks: the session has gone from ${tokensBefore} tokens to ${tokensAfter}.`;
  return [outcome, hint, summary && `To undo it: aip blocks delete ${summary.id}\n\n${summary.content}`]
    .filter(Boolean)
    .join('\n');
}

const describeRule = ({ compactAt, summariser }: ContextRules) =>
  `Sessions are compacted ${compactAt ? `at ${compactAt} tokens` : 'only on request'}. Summaries are ${summariser ? `written by ${summariser}` : 'extracts'}.`;

function describeImport({ sessions, leftOut }: ImportReport): string {
  const made = table(sessions, { ID: ({ id }) => id, NAME: ({ name }) => name, BLOCKS: ({ blocks }) => blocks });
  const omissions = Object.entries(leftOut).map(([what, count]) => `${what} (${count})`);
  return omissions.length > 0 ? `${made}\n\nLeft out: ${omissions.join(', ')}.` : made;
}
