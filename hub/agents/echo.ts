import type { AgentAdapter } from '../core/agents/agent-type.ts';

/** Returns the prompt, for diagnosis and benchmarks. */
export const echo: AgentAdapter = {
  connect: () => ({
    async *run({ prompt }) {
      yield { type: 'text_delta', content: prompt };
    },
  }),
};
