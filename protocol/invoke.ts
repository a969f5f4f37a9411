import { z } from 'zod';
import { KIB, LIMITS } from './constants.ts';
import type { Failure } from './errors.ts';
import { count, line, message, reference, references, tags } from './fields.ts';
import { recipients } from './records/messages.ts';

const tokenBudget = count.max(10_000_000);

/** Which blocks the agent is shown. */
const contextSelection = z.object({
  /** Read context from this session instead of the one that stores the exchange. */
  session: reference.optional(),
  includeBlocks: references.optional(),
  includeByTag: tags.optional(),
  excludeByTag: tags.optional(),
  includePinned: z.boolean().optional(),
  maxTokens: tokenBudget.optional(),
});

export const parameters = z
  .record(line(128), z.json())
  .refine((values) => JSON.stringify(values).length <= 64 * KIB, 'may have 64 KiB at most');

/** What a caller asks of an agent: the body of the HTTP invoke, and the rest of an `invoke` frame. */
export const invokeRequest = z.object({
  prompt: message(LIMITS.promptChars),
  agent: reference.optional(),
  session: reference.optional(),
  /**
   * For an agent with named capabilities: the one to call. Without it, the capability and its parameters are read from
   * the prompt.
   */
  capability: line(128).optional(),
  parameters: parameters.optional(),
  context: contextSelection.optional(),
  enrichment: z.enum(['none', 'manual', 'auto']).optional(),
  enrichmentConfig: z
    .object({
      includeContext: references.optional(),
      /** The sessions that `auto` enrichment searches. By default, all that both the caller and the agent may read. */
      sessions: references.optional(),
      includePreferences: z.union([z.boolean(), tags]).optional(),
      recencyBias: z.number().min(0).max(1).optional(),
      maxTokens: tokenBudget.optional(),
    })
    .optional(),
  stream: z.boolean().optional(),
  saveToSession: z.boolean().optional(),
  traceId: line(128).optional(),
  /** The value of the W3C `traceparent` header. */
  traceparent: z.string().max(512).optional(),
  /** Other devices that also receive the reply. */
  deliverTo: recipients.optional(),
  voiceResponse: z.boolean().optional(),
  /** Time since the press, or -1 if the device was reset and no longer knows. */
  ageMs: z.number().min(-1).optional(),
  maxAgeMs: count.max(LIMITS.longestMaxAgeMs).optional(),
});

export const usage = z.object({ contextTokens: count, inputTokens: count, outputTokens: count });

export const invokeResult = z.object({
  id: z.string(),
  status: z.literal('completed'),
  output: z.string(),
  agent: z.string(),
  session: z.string().nullable(),
  blocksCreated: z.array(z.string()),
  usage,
  /** The agent asked a follow-up question, and the next prompt is taken as the answer. */
  expectsReply: z.boolean().optional(),
  /** The recognised text, if the request was spoken. */
  transcript: z.string().optional(),
  hint: z.string().optional(),
});

export type ContextSelection = z.infer<typeof contextSelection>;
export type InvokeRequest = z.infer<typeof invokeRequest>;
export type InvokeResult = z.infer<typeof invokeResult>;
export type ParameterValues = z.infer<typeof parameters>;
export type Usage = z.infer<typeof usage>;

/** One timed phase of an invocation. A `tool` or `question` stage overlaps other stages. */
export interface Stage {
  name:
    | 'speech'
    | 'recognition'
    | 'storing'
    | 'waiting'
    | 'context'
    | 'agent'
    | 'answer'
    | 'tool'
    | 'question'
    | 'saving';
  label?: string;
  startMs: number;
  ms: number;
}

export const invocationFilter = z.object({
  caller: reference.optional(),
  agent: reference.optional(),
  session: reference.optional(),
});
export type InvocationFilter = z.infer<typeof invocationFilter>;

/** An invocation, looked up by its id. An invocation that is still queued has the status `running`. */
export interface InvocationRecord {
  id: string;
  status: 'running' | 'completed' | 'failed';
  agent: string;
  session: string | null;
  /** The device or key that asked. */
  caller: string;
  callerName?: string;
  /** The invocation that delegated this one. */
  parent?: string;
  createdAt: string;
  endedAt?: string;
  /** Absent if a crash or a revocation ended it. */
  stages?: Stage[];
  transcript?: string;
  /** In a list of invocations, only the start of the output. */
  output?: string;
  blocksCreated?: string[];
  usage?: Usage;
  error?: Failure;
}
