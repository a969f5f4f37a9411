import { textOf } from '../../../protocol/block-text.ts';
import type { AgentRequest } from '../../core/agents/agent.ts';

export interface Turn {
  role: 'user' | 'assistant';
  content: string;
}

/**
 * Converts a request to chat messages: conversation blocks become turns, and other blocks follow the instructions in
 * the system prompt. Turns start with the user and alternate, because the chat templates of many local models require
 * that.
 */
export async function buildChat({ prompt, context }: AgentRequest, instructions?: string) {
  const background: string[] = [];
  const turns: Turn[] = [];

  function addMessage(role: string, content: string): void {
    if (content.trim() === '') return;
    const last = turns.at(-1);
    // A stored message is never sent with the system role, whatever role it claims.
    const turn: Turn =
      role === 'assistant' && last
        ? { role, content }
        : { role: 'user', content: role === 'user' ? content : `${role}: ${content}` };
    if (last?.role === turn.role) last.content += `\n\n${turn.content}`;
    else turns.push(turn);
  }

  for (const block of await context.blocks()) {
    if (block.type !== 'conversation') background.push(textOf(block));
    else for (const { role, content } of block.content) addMessage(role, content);
  }
  addMessage('user', prompt);

  if (background.length > 0) background.unshift('Context from this session:');
  return { system: [instructions, ...background].filter(Boolean).join('\n\n'), turns };
}
