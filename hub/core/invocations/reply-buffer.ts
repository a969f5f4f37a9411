import { LIMITS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { AgentEvent } from '../agents/agent.ts';
import type { Stream } from '../deliveries/stream.ts';

const ENDS_IN_HIGH_SURROGATE = /[\ud800-\udbff]$/;

/** Passes an agent's events on to the stream as they arrive, and collects the text and usage for the stored reply. */
export class ReplyBuffer {
  /** The text that has been pushed to the stream. */
  text = '';
  usage?: { inputTokens: number; outputTokens: number };
  conclude?: Extract<AgentEvent, { type: 'conclusion' }>['conclude'];
  readonly #stream: Stream;
  /** A model may split a surrogate pair between two pieces, and neither half can be sent alone. */
  #highSurrogate = '';
  #otherEventChars = 0;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  add(event: AgentEvent): void {
    if (event.type === 'usage') this.#addUsage(event);
    else if (event.type === 'conclusion') this.conclude = event.conclude;
    else if (event.type === 'text_delta') this.#appendText(event.content);
    else {
      // Thinking and tool events are only for display, so past the limit they are dropped and the run continues.
      this.#otherEventChars += JSON.stringify(event).length;
      if (this.#otherEventChars <= LIMITS.replyChars) this.#stream.push(event);
    }
  }

  #addUsage(more: { inputTokens: number; outputTokens: number }): void {
    const { inputTokens = 0, outputTokens = 0 } = this.usage ?? {};
    this.usage = { inputTokens: inputTokens + more.inputTokens, outputTokens: outputTokens + more.outputTokens };
  }

  #appendText(piece: string): void {
    const joined = this.#highSurrogate + piece;
    this.#highSurrogate = ENDS_IN_HIGH_SURROGATE.test(joined) ? joined.slice(-1) : '';
    const content = joined.slice(0, joined.length - this.#highSurrogate.length).toWellFormed();
    if (this.text.length + content.length > LIMITS.replyChars) {
      throw new AIPError('too_large', `The agent's answer went past ${LIMITS.replyChars} characters.`);
    }
    this.text += content;
    if (content !== '') this.#stream.push({ type: 'text_delta', content });
  }
}
