import type { StreamEvent } from '../../protocol/frames.ts';
import type { Context } from '../context/selection.ts';
import type { Database } from '../store/tables.ts';

/** All that an agent is told. */
export interface AgentRequest {
  invocationId: string;
  prompt: string;
  /** The session that stores the exchange. */
  session?: string;
  context: Context;
  traceId?: string;
}

/** The last words of a reply. */
export interface Conclusion {
  text: string;
  expectsReply?: boolean;
  blocksCreated?: string[];
}

export type AgentEvent =
  | StreamEvent<'text_delta' | 'thinking' | 'tool_call' | 'tool_result'>
  | { type: 'usage'; inputTokens: number; outputTokens: number }
  /** Runs in the commit that stores the reply, so that its effects and the reply exist together or not at all. */
  | { type: 'conclusion'; conclude(tx: Database): Promise<Conclusion> };

/** Ends by returning once the answer is whole. An answer that is cut short throws. */
export type Agent = (request: AgentRequest, signal: AbortSignal) => AsyncIterable<AgentEvent>;
