// The messages between the hub and a dial-in agent.
import { z } from 'zod';
import { DAY_MS } from './constants.ts';
import { count, line, message } from './fields.ts';
import { sideEffect } from './records/agents.ts';
import { questionOptions } from './records/messages.ts';

/** How a dial-in agent describes itself. The hub hashes the whole manifest, including unknown fields. */
export const dialInManifest = z
  .object({
    description: line(500).optional(),
    sideEffect: sideEffect.optional(),
    timeoutMs: z.int().min(1).max(DAY_MS).optional(),
  })
  .catchall(z.json());

const event = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), ...shape });

/** One step of an agent's work on a task. The last is `complete` or `error`. */
export const taskEvent = z.discriminatedUnion('type', [
  event('text_delta', { content: z.string() }),
  event('thinking', { content: z.string() }),
  event('tool_call', { tool: z.string().max(500), input: z.json().optional() }),
  event('tool_result', { tool: z.string().max(500).optional(), output: z.json().optional() }),
  event('question', { text: message(4000), options: questionOptions.optional() }),
  event('complete', {}),
  event('error', { message: z.string().max(1000) }),
]);

export const task = z.object({
  prompt: z.string(),
  session: z.string().optional(),
  traceId: z.string().optional(),
  traceparent: z.string().optional(),
  /** The blocks that the agent is shown, oldest first. `agent` is who answered, in an exchange. */
  context: z.array(z.object({ id: z.string(), text: z.string(), agent: z.string().optional() })),
  /** How many of this task's events the hub has received. */
  received: count,
  /** The chosen option for each of the task's questions, in order. `null` means that nobody answered. */
  answers: z.array(z.string().nullable()),
});

export type DialInManifest = z.infer<typeof dialInManifest>;
export type TaskEvent = z.infer<typeof taskEvent>;
export type Task = z.infer<typeof task>;
