import { textOf } from '../../../../protocol/block-text.ts';
import type { BlockBody } from '../../../../protocol/records/blocks.ts';

/** The tokens that a chat model uses to delimit one message. */
const TOKENS_PER_MESSAGE = 4;

/** An estimate that needs no model's vocabulary: four ASCII characters make a token, and any other character is one. */
export function countTokens(text: string): number {
  const nonAscii = text.replace(/\p{ASCII}+/gu, '').length;
  return Math.ceil((text.length - nonAscii) / 4) + nonAscii;
}

export function tokensOf(block: BlockBody): number {
  const messages = block.type === 'conversation' ? block.content.map(({ content }) => content) : [textOf(block)];
  return messages.reduce((sum, text) => sum + countTokens(text) + TOKENS_PER_MESSAGE, 0);
}
