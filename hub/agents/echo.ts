import type { Agent } from '../core/agents/agent.ts';

/** Returns the prompt, for diagnosis and benchmarks. */
export const echo: Agent = async function* ({ prompt }) {
  yield { type: 'text_delta', content: prompt };
};
