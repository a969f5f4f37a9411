// A block is indexed in passages, so that a long one is found by its middle, and is worked on a little at a time.
import type { BlockBody } from '../../../../protocol/records/blocks.ts';

/** About as much as a small embedding model reads. */
const PASSAGE_CHARS = 1000;
const MAX_INDEXED_CHARS = 1_000_000;
/** Where to end one, the best first. */
const BREAKS = ['\n\n', '\n', '. ', '。', ' ', ','];

const textsIn = (value: unknown): string[] =>
  typeof value === 'object' ? Object.values(value ?? {}).flatMap(textsIn) : [String(value ?? '')];

/** What a block says, with none of the labels that would make every block match "user" or "content". */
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
