import type { BlockBody } from './records/blocks.ts';

/** Renders a block as text for an agent or a person to read. */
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
