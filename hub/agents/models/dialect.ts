import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import type { AgentEvent, ToolDescription } from '../../core/agents/agent.ts';
import type { Turn } from './chat.ts';

export interface ToolCall {
  id: string;
  name: string;
  /** JSON as the model wrote it, which may be malformed. */
  arguments: string;
}

/** One time round: what the model said, the tools it called, and what they gave. */
export interface Step {
  text: string;
  calls: (ToolCall & { output: string; isError: boolean })[];
}

export interface Dialogue {
  system: string;
  turns: Turn[];
  tools: ToolDescription[];
  steps: Step[];
}

/** Asks a model for its next step in the wire format of its service. Returns the tools that it wants called. */
export type Dialect = (dialogue: Dialogue, signal: AbortSignal) => AsyncGenerator<AgentEvent, ToolCall[]>;

/** A call's arguments, if they are a JSON object. None at all count as an empty one. */
export function argumentsOf(call: ToolCall): Record<string, unknown> | undefined {
  const data = jsonOrNothing(call.arguments.trim() || '{}');
  return isRecord(data) ? data : undefined;
}
