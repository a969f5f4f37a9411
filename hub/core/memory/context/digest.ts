// Builds the input of a compaction by reducing blocks to lines of text. Blocks are read in batches, so memory use stays
// low however many there are.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Block } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { blocksAt } from '../sessions/blocks.ts';
import { extractSummary } from '../text/extract.ts';
import { searchableText } from '../text/passages.ts';
import { isDecision, sentencesIn } from '../text/sentences.ts';
import { countTokens } from '../text/tokens.ts';

const READ_BATCH_SIZE = 50;
const MAX_DECISION_TOKENS = 1000;
const MAX_LINES_PER_BLOCK = 40;
const OPENING_CHARS = 160;
const DECISIONS_HEADING = 'Decisions:';

export interface Digest {
  /** The blocks that the digest covers. */
  blocks: { id: string; tokens: number; level: number }[];
  /** The text other than decisions, oldest line first. */
  lines: string[];
  decisions: string[];
}

/**
 * Reads the blocks from newest to oldest. A block whose decisions no longer fit in the summary is skipped, and so is
 * not compacted.
 *
 * @param options.maxTokens The token budget for `lines`. Decisions have a separate budget.
 */
export async function digestOf(
  db: Database,
  positions: number[],
  options: { maxTokens: number; keepsDecisions: boolean },
): Promise<Digest> {
  const digest: Digest = { blocks: [], lines: [], decisions: [] };
  const tokensOf = (lines: string[]) => lines.reduce((sum, line) => sum + countTokens(line) + 1, 0);
  const newestFirst = positions.toSorted((a, b) => b - a);
  for (let start = 0; start < newestFirst.length; start += READ_BATCH_SIZE) {
    for (const block of (await blocksAt(db, newestFirst.slice(start, start + READ_BATCH_SIZE))).reverse()) {
      const { lines, decisions } = linesOf(block, options.keepsDecisions);
      const newDecisions = [...new Set(decisions)].filter((decision) => !digest.decisions.includes(decision));
      if (newDecisions.length > 0 && tokensOf([...newDecisions, ...digest.decisions]) > MAX_DECISION_TOKENS) continue;
      digest.decisions.unshift(...newDecisions);
      digest.lines.unshift(...lines.slice(0, MAX_LINES_PER_BLOCK));
      digest.blocks.push({ id: block.id, tokens: block.metadata.tokenCount, level: block.metadata.compactionLevel });
    }
    const isLast = start + READ_BATCH_SIZE >= newestFirst.length;
    if (tokensOf(digest.lines) > (isLast ? 1 : 2) * options.maxTokens)
      digest.lines = extractSummary(digest.lines, options.maxTokens);
    await nextTurn();
  }
  return digest;
}

function linesOf(block: Block, keepsDecisions: boolean): Pick<Digest, 'lines' | 'decisions'> {
  if (block.type === 'summary' && typeof block.content === 'string' && block.metadata.compactionLevel > 0) {
    const [lines = [], decisions = []] = block.content.split(`\n\n${DECISIONS_HEADING}\n`).map((part) =>
      part
        .split('\n')
        .map((line) => line.replace(/^- /, ''))
        .filter(Boolean),
    );
    return keepsDecisions ? { lines, decisions } : { lines: [...lines, ...decisions], decisions: [] };
  }
  const sentences = sentencesIn(block, block.source?.agent);
  if (sentences.length === 0)
    return {
      lines: [`${block.type}: ${searchableText(block).slice(0, OPENING_CHARS).replace(/\s+/g, ' ').toWellFormed()}`],
      decisions: [],
    };
  const isPreservedDecision = (sentence: (typeof sentences)[number]) => keepsDecisions && isDecision(sentence);
  const speaker = (isFromUser: boolean) => (block.type === 'conversation' ? (isFromUser ? 'User: ' : 'Agent: ') : '');
  return {
    lines: sentences
      .filter((each) => !isPreservedDecision(each))
      .map(({ text, isFromUser }) => speaker(isFromUser) + text),
    decisions: sentences.filter(isPreservedDecision).map(({ text }) => text),
  };
}

export const bulleted = (lines: string[]) => lines.map((line) => `- ${line}`).join('\n');

/** Appends the decisions verbatim after the prose, under a heading by which a later compaction finds them again. */
export const summaryText = (prose: string, decisions: string[]) =>
  decisions.length > 0 ? `${prose}\n\n${DECISIONS_HEADING}\n${bulleted(decisions)}` : prose;
