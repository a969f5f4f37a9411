import { LIMITS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { AgentEvent } from '../agents/agent.ts';
import type { Stream } from '../deliveries/stream.ts';

const ENDS_IN_HALF_A_CHARACTER = /[\ud800-\udbff]$/;

/** What an agent has said so far. It is passed on to the stream as it comes, and gathered for the stored reply. */
export class ReplyBuffer {
  /** The text that the stream has had. */
  text = '';
  usage?: { inputTokens: number; outputTokens: number };
  conclude?: Extract<AgentEvent, { type: 'conclusion' }>['conclude'];
  readonly #stream: Stream;
  /** A model may split a surrogate pair between two pieces, and neither half can be sent alone. */
  #half = '';
  #asideChars = 0;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  take(event: AgentEvent): void {
    if (event.type === 'usage') this.#count(event);
    else if (event.type === 'conclusion') this.conclude = event.conclude;
    else if (event.type === 'text_delta') this.#say(event.content);
    else {
      // Thoughts and tool traffic are only for show, so past the limit they are dropped and the run goes on.
      this.#asideChars += JSON.stringify(event).length;
      if (this.#asideChars <= LIMITS.replyChars) this.#stream.push(event);
    }
  }

  #count(more: { inputTokens: number; outputTokens: number }): void {
    const { inputTokens = 0, outputTokens = 0 } = this.usage ?? {};
    this.usage = { inputTokens: inputTokens + more.inputTokens, outputTokens: outputTokens + more.outputTokens };
  }

  #say(piece: string): void {
    const joined = this.#half + piece;
    this.#half = ENDS_IN_HALF_A_CHARACTER.test(joined) ? joined.slice(-1) : '';
    const content = joined.slice(0, joined.length - this.#half.length).toWellFormed();
    if (this.text.length + content.length > LIMITS.replyChars) {
      throw new AIPError('too_large', `The agent's answer went past ${LIMITS.replyChars} characters.`);
    }
    this.text += content;
    if (content !== '') this.#stream.push({ type: 'text_delta', content });
  }
}
