import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import type { AgentEvent, ToolDescription } from '../../core/agents/agent.ts';
import type { Turn } from './chat.ts';

export interface ToolCall {
  id: string;
  name: string;
  /** JSON as the model wrote it, which may be malformed. */
  arguments: string;
}

/** One iteration of the tool loop: the model's text, its tool calls and their results. */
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

/** Parses a call's arguments. Returns `undefined` unless they are a JSON object; blank arguments count as `{}`. */
export function argumentsOf(call: ToolCall): Record<string, unknown> | undefined {
  const data = jsonOrNothing(call.arguments.trim() || '{}');
  return isRecord(data) ? data : undefined;
}
