import { AIPError } from './errors.ts';
import type { StreamEvent } from './frames.ts';
import type { InvokeResult } from './invoke.ts';

/**
 * Builds the result of AIP's JSON invoke from a stream's first and last events. Throws if the last event is an error.
 */
export function invokeResultOf(start: StreamEvent<'start'>, ending: StreamEvent<'complete' | 'error'>): InvokeResult {
  if (ending.type === 'error') throw AIPError.from(ending);
  const { invocationId: id = '', agent = '', session = null } = start;
  const { output = '', blocksCreated = [], expectsReply, hint } = ending;
  const usage = ending.usage ?? { contextTokens: 0, inputTokens: 0, outputTokens: 0 };
  return { id, status: 'completed', output, agent, session, blocksCreated, usage, expectsReply, hint };
}
