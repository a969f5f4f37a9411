// Anthropic's Messages API.

import { z } from 'zod';
import { count } from '../../../protocol/fields.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { HttpClient, type HttpClientOptions } from '../../base/http-client/http-client.ts';
import { argumentsOf, type Dialect, type Dialogue, type ToolCall } from './dialect.ts';

const DEFAULT_URL = 'https://api.anthropic.com';
export const ANTHROPIC_HEADERS = { 'anthropic-version': '2023-06-01' };
/** The API requires `max_tokens`. */
const DEFAULT_MAX_TOKENS = 4096;

const text = z.string().nullish();
const usage = z.object({ input_tokens: count.nullish(), output_tokens: count.nullish() }).nullish();
const streamEvent = z.object({
  type: z.string(),
  index: z.number().nullish(),
  message: z.object({ usage }).nullish(),
  content_block: z.object({ type: z.string(), id: text, name: text, text }).nullish(),
  delta: z.object({ text, thinking: text, partial_json: text, stop_reason: text }).nullish(),
  usage,
});

const INCOMPLETE_STOP_REASONS = new Map([
  ['max_tokens', 'the model reached its limit of tokens'],
  ['model_context_window_exceeded', 'the model ran out of context'],
  ['refusal', 'the model refused to go on'],
  ['pause_turn', 'the model paused its turn'],
]);

export function anthropicClient(settings: AgentSettings<'anthropic'>, http: HttpClientOptions): HttpClient {
  const url = (settings.url ?? DEFAULT_URL).replace(/\/v1(\/messages)?\/?$/, '');
  return new HttpClient({ ...settings, url, keyHeader: 'x-api-key' }, http);
}

export function anthropic(settings: AgentSettings<'anthropic'>, http: HttpClientOptions): Dialect {
  const client = anthropicClient(settings, http);
  return async function* (dialogue, signal) {
    const response = await client.post('/v1/messages', requestOf(settings, dialogue), signal, ANTHROPIC_HEADERS);
    const calls: (ToolCall & { index?: number | null })[] = [];
    const used = { inputTokens: 0, outputTokens: 0 };
    for await (const { data } of client.events(response)) {
      const {
        type,
        index,
        message,
        content_block: block,
        delta,
        usage = message?.usage,
      } = client.read(data, streamEvent);
      // These counts are running totals.
      used.inputTokens = usage?.input_tokens || used.inputTokens;
      used.outputTokens = usage?.output_tokens || used.outputTokens;
      const content = delta?.text ?? block?.text;
      if (content) yield { type: 'text_delta', content };
      if (delta?.thinking) yield { type: 'thinking', content: delta.thinking };
      if (block?.type === 'tool_use') calls.push({ index, id: block.id ?? '', name: block.name ?? '', arguments: '' });
      const call = calls.findLast((each) => each.index === index) ?? calls.at(-1);
      if (call && delta?.partial_json) call.arguments += delta.partial_json;

      const cause = INCOMPLETE_STOP_REASONS.get(delta?.stop_reason ?? '');
      if (cause) throw client.incompleteResponseError(cause);
      if (type !== 'message_stop') continue;
      if (used.outputTokens > 0) yield { type: 'usage', ...used };
      return calls.map(({ index, ...call }) => call);
    }
    throw client.incompleteResponseError();
  };
}

function requestOf(
  { model, temperature, maxOutputTokens }: AgentSettings<'anthropic'>,
  { system, turns, tools, steps }: Dialogue,
) {
  const toolMessages = steps.flatMap(({ text, calls }) => [
    {
      role: 'assistant',
      content: [
        ...(text.trim() ? [{ type: 'text', text }] : []),
        ...calls.map((call) => ({ type: 'tool_use', id: call.id, name: call.name, input: argumentsOf(call) ?? {} })),
      ],
    },
    {
      role: 'user',
      content: calls.map(({ id, output, isError }) => ({
        type: 'tool_result',
        tool_use_id: id,
        content: output,
        is_error: isError,
      })),
    },
  ]);
  return {
    model,
    system: system || undefined,
    messages: [...turns, ...toolMessages],
    tools:
      tools.length > 0 ? tools.map(({ parameters, ...tool }) => ({ ...tool, input_schema: parameters })) : undefined,
    max_tokens: maxOutputTokens ?? DEFAULT_MAX_TOKENS,
    temperature,
    stream: true,
  };
}
