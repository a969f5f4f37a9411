// OpenAI's chat completions API, which Ollama, llama.cpp, OpenClaw and many others also implement.
import { z } from 'zod';
import { count } from '../../../protocol/fields.ts';
import { randomText } from '../../../protocol/random.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { HttpClient, type HttpClientOptions, isEventStream } from '../../base/http-client/http-client.ts';
import type { AgentEvent } from '../../core/agents/agent.ts';
import { argumentsOf, type Dialect, type Dialogue, type ToolCall } from './dialect.ts';

const text = z.string().nullish();
const toolCallDelta = z.object({
  index: z.number().nullish(),
  id: text,
  function: z
    .object({ name: text, arguments: z.union([text, z.looseObject({}).transform((map) => JSON.stringify(map))]) })
    .nullish(),
});
const message = z
  .object({
    content: text,
    refusal: text,
    reasoning_content: text,
    reasoning: text,
    tool_calls: z.array(toolCallDelta).nullish(),
  })
  .nullish();

/** A chunk of a streamed completion, or a whole completion. */
const completion = z.object({
  choices: z.array(z.object({ delta: message, message, finish_reason: text })).nullish(),
  usage: z.object({ prompt_tokens: count, completion_tokens: count }).nullish().catch(undefined),
});
type Completion = z.infer<typeof completion>;
type PartialToolCall = ToolCall & { index?: number | null };

const INCOMPLETE_FINISH_REASONS = new Map([
  ['length', 'the model reached its limit of tokens'],
  ['content_filter', 'its content filter stopped it'],
]);

export function openai(settings: AgentSettings<'openai'>, http: HttpClientOptions): Dialect {
  const client = new HttpClient(settings, http);
  return async function* (dialogue, signal) {
    const response = await client.post('/chat/completions', requestOf(settings, dialogue), signal);
    const calls: PartialToolCall[] = [];
    let usage: Completion['usage'];
    for await (const chunk of readChunks(response, client)) {
      const [choice] = chunk.choices ?? [];
      const delta = choice?.delta ?? choice?.message;
      yield* textEvents(delta);
      for (const part of delta?.tool_calls ?? []) mergeToolCallDelta(calls, part);
      usage = chunk.usage ?? usage;
      const cause = INCOMPLETE_FINISH_REASONS.get(choice?.finish_reason ?? '');
      if (cause) throw client.incompleteResponseError(cause);
    }
    if (usage) yield { type: 'usage', inputTokens: usage.prompt_tokens, outputTokens: usage.completion_tokens };
    // `finish_reason` is not used to detect tool calls, because some services always report "stop".
    return calls.map(({ index, ...call }) => ({ ...call, id: call.id || `call_${randomText(9)}` }));
  };
}

function requestOf(
  { model, temperature, maxOutputTokens, url }: AgentSettings<'openai'>,
  { system, turns, tools, steps }: Dialogue,
) {
  const toolMessages = steps.flatMap(({ text, calls }) => [
    {
      role: 'assistant',
      content: text || null,
      tool_calls: calls.map((call) => ({
        id: call.id,
        type: 'function',
        function: { name: call.name, arguments: JSON.stringify(argumentsOf(call) ?? {}) },
      })),
    },
    ...calls.map(({ id, output }) => ({ role: 'tool', tool_call_id: id, content: output })),
  ]);
  // OpenAI's newer models reject `max_tokens`, and many other services accept only that name.
  const limitField = new URL(url).hostname === 'api.openai.com' ? 'max_completion_tokens' : 'max_tokens';
  return {
    model,
    messages: [...(system ? [{ role: 'system', content: system }] : []), ...turns, ...toolMessages],
    tools: tools.length > 0 ? tools.map((tool) => ({ type: 'function', function: tool })) : undefined,
    stream: true,
    stream_options: { include_usage: true },
    temperature,
    [limitField]: maxOutputTokens,
  };
}

async function* readChunks(response: Response, client: HttpClient): AsyncGenerator<Completion> {
  if (!isEventStream(response)) return yield await client.json(response, completion.required({ choices: true }));
  let finished = false;
  for await (const { data } of client.events(response)) {
    if (data.trim() === '[DONE]') return;
    const chunk = client.read(data, completion);
    finished ||= Boolean(chunk.choices?.[0]?.finish_reason);
    yield chunk;
  }
  if (!finished) throw client.incompleteResponseError();
}

function* textEvents(delta: z.infer<typeof message>): Generator<AgentEvent> {
  const thought = delta?.reasoning_content ?? delta?.reasoning;
  const content = delta?.content || delta?.refusal;
  if (thought) yield { type: 'thinking', content: thought };
  if (content) yield { type: 'text_delta', content };
}

/**
 * Appends a streamed fragment to its tool call, or starts a new call. Some services omit `index` or give every call the
 * same one, so the id and name take precedence.
 */
function mergeToolCallDelta(
  calls: PartialToolCall[],
  { index, id, function: part }: z.infer<typeof toolCallDelta>,
): void {
  const name = part?.name ?? '';
  const atIndex = calls.findLast((call) => typeof index !== 'number' || call.index === index);
  const candidate =
    !id || atIndex?.id === id ? atIndex : calls.find((call) => call.id === id && typeof index !== 'number');
  const isComplete = candidate?.arguments.trim() && argumentsOf(candidate);
  const startsAnother =
    name && candidate?.name && (name !== candidate.name || (isComplete && (!id || part?.arguments)));
  if (!candidate || startsAnother) {
    const isTaken = calls.some((call) => call.id === id);
    calls.push({ index, id: (!isTaken && id) || '', name, arguments: part?.arguments ?? '' });
    return;
  }
  candidate.name ||= name;
  candidate.arguments += part?.arguments ?? '';
}
