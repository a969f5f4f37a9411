// Blocks are indexed in passages, so that a search can match the middle of a long block, and so that a long block can
// be indexed in small steps.
import type { BlockBody } from '../../../../protocol/records/blocks.ts';

/** About the input limit of a small embedding model. */
const PASSAGE_CHARS = 1000;
const MAX_INDEXED_CHARS = 1_000_000;
/** Separators at which a passage may end, in order of preference. */
const BREAKS = ['\n\n', '\n', '. ', '。', ' ', ','];

const textsIn = (value: unknown): string[] =>
  typeof value === 'object' ? Object.values(value ?? {}).flatMap(textsIn) : [String(value ?? '')];

/** Returns a block's text without roles or JSON keys, which would make every block match "user" or "content". */
export function searchableText(block: BlockBody): string {
  return textPartsOf(block).join('\n').slice(0, MAX_INDEXED_CHARS);
}

function textPartsOf(block: BlockBody): string[] {
  switch (block.type) {
    case 'conversation':
      return block.content.map(({ content }) => content);
    case 'file':
      return [block.content.path, block.content.content];
    case 'diff':
      return [block.content.path, block.content.diff];
    default:
      return textsIn(block.content);
  }
}

export function endOfPassage(text: string, start: number): number {
  if (text.length - start <= PASSAGE_CHARS) return text.length;
  const window = text.slice(start, start + PASSAGE_CHARS);
  const best = BREAKS.find((mark) => window.lastIndexOf(mark) > PASSAGE_CHARS / 2);
  return start + (best ? window.lastIndexOf(best) + best.length : window.replace(/[\ud800-\udbff]$/, '').length);
}

export const parseBody = ({ type, content }: { type: string; content: string }) =>
  ({ type, content: JSON.parse(content) }) as BlockBody;
