import type { BlockBody } from '../../protocol/records/blocks.ts';

/** What a chat model spends on marking one message. */
const TOKENS_PER_MESSAGE = 4;

/** An estimate that needs no model's vocabulary: four ASCII characters make a token, and any other character is one. */
export function countTokens(text: string): number {
  const wide = text.replace(/\p{ASCII}+/gu, '').length;
  return Math.ceil((text.length - wide) / 4) + wide;
}

export function tokensOf(block: BlockBody): number {
  const messages = block.type === 'conversation' ? block.content.map(({ content }) => content) : [textOf(block)];
  return messages.reduce((sum, text) => sum + countTokens(text) + TOKENS_PER_MESSAGE, 0);
}

/** A block as an agent reads it. */
export function textOf(block: BlockBody): string {
  switch (block.type) {
    case 'conversation':
      return block.content.map(({ role, content }) => `${role}: ${content}`).join('\n');
    case 'file':
      return `File ${block.content.path}:\n${block.content.content}`;
    case 'diff':
      return `Changes to ${block.content.path}:\n${block.content.diff}`;
    case 'tool_result': {
      const { tool, input = {}, output } = block.content;
      return `Tool ${tool}, given ${asText(input)}, returned: ${asText(output)}`;
    }
    case 'event':
      return `Event: ${asText(block.content)}`;
    case 'note':
      return `Note: ${block.content}`;
    case 'summary':
      return `Summary: ${asText(block.content)}`;
  }
}

const asText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
