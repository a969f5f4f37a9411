// Any service with OpenAI's chat completions: Ollama, llama.cpp, OpenClaw and the like.
import { z } from 'zod';
import type { AgentSettings } from '../../protocol/records/agents.ts';
import type { Agent, AgentEvent } from './agent.ts';
import { chatOf } from './chat.ts';
import { isEventStream, Service } from './service.ts';

const text = z.string().nullish();
const message = z.object({ content: text, refusal: text, reasoning_content: text, reasoning: text }).nullish();
const tokens = z.int().min(0);

/** A piece of a streamed completion, or a whole one. */
const completion = z.object({
  choices: z.array(z.object({ delta: message, message, finish_reason: text })).nullish(),
  usage: z.object({ prompt_tokens: tokens, completion_tokens: tokens }).nullish().catch(undefined),
});
type Completion = z.infer<typeof completion>;

export function openai(settings: AgentSettings<'openai'>): Agent {
  const { model, temperature, maxOutputTokens } = settings;
  const service = new Service(settings);

  async function* piecesOf(response: Response): AsyncGenerator<Completion> {
    if (!isEventStream(response)) return yield await service.json(response, completion.required({ choices: true }));
    let finished = false;
    for await (const { data } of service.events(response)) {
      if (data.trim() === '[DONE]') return;
      if (data.trim() === '') continue;
      const piece = service.read(data, completion);
      finished ||= Boolean(piece.choices?.[0]?.finish_reason);
      yield piece;
    }
    if (!finished) throw service.cutShort();
  }

  function* eventsOf({ choices, usage }: Completion): Generator<AgentEvent> {
    const [choice] = choices ?? [];
    const said = choice?.delta ?? choice?.message;
    const thought = said?.reasoning_content ?? said?.reasoning;
    const content = said?.content || said?.refusal;
    if (thought) yield { type: 'thinking', content: thought };
    if (content) yield { type: 'text_delta', content };
    if (usage) yield { type: 'usage', inputTokens: usage.prompt_tokens, outputTokens: usage.completion_tokens };
    if (choice?.finish_reason === 'content_filter') throw service.cutShort('its content filter stopped it');
    if (choice?.finish_reason === 'length') throw service.cutShort('the model reached its limit of tokens');
  }

  return async function* (request, signal) {
    const { system, turns } = await chatOf(request, settings.system);
    const body = {
      model,
      messages: system ? [{ role: 'system', content: system }, ...turns] : turns,
      stream: true,
      stream_options: { include_usage: true },
      temperature,
      max_tokens: maxOutputTokens,
    };
    for await (const piece of piecesOf(await service.post('/chat/completions', body, signal))) yield* eventsOf(piece);
  };
}
