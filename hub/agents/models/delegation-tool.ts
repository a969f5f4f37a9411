import { AIPError } from '../../../protocol/errors.ts';
import { parse } from '../../../protocol/parse.ts';
import { delegation } from '../../../protocol/records/mesh.ts';
import type { AgentRequest, Tool } from '../../core/agents/agent.ts';
import { resultOf } from '../../core/deliveries/stream.ts';

/**
 * Returns the `delegate` tool, or `undefined` if the model has no agent to delegate to. The delegate receives only the
 * prompt that the model writes, and no context blocks.
 */
export async function delegationTool(request: AgentRequest): Promise<Tool | undefined> {
  const agents = await request.delegates();
  if (agents.length === 0) return undefined;
  const agentLines = agents.map(
    ({ id, profile }) => `${id}: ${profile.description ?? profile.capabilities.join(', ')}`,
  );
  return {
    name: 'delegate',
    description: `Hands a task to another agent, and gives its answer. The agents:\n${agentLines.join('\n')}`,
    parameters: {
      type: 'object',
      properties: {
        agent: { type: 'string', enum: agents.map(({ id }) => id) },
        prompt: { type: 'string', description: 'The whole task. The agent sees nothing else.' },
      },
      required: ['agent', 'prompt'],
    },
    sideEffect: 'write',
    guardsItself: true,
    async call({ agent, prompt }, { delegate }) {
      try {
        const task = { toAgent: agent, prompt, permissions: { further_delegation: true } };
        return { output: (await resultOf(await delegate(parse(delegation, task)))).output, isError: false };
      } catch (error) {
        return errorToToolResult(error);
      }
    },
  };
}

/**
 * Turns an `AIPError` into a tool result for the model. A user's denial is rethrown and ends the run, because the model
 * might otherwise keep asking until the user gave in.
 */
export function errorToToolResult(error: unknown): { output: string; isError: true } {
  if (!(error instanceof AIPError) || error.code === 'denied') throw error;
  return { output: error.message, isError: true };
}
