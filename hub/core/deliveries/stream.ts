import type { AIPError } from '../../../protocol/errors.ts';
import type { StreamEvent } from '../../../protocol/frames.ts';
import type { InvokeResult } from '../../../protocol/invoke.ts';
import { invokeResultOf } from '../../../protocol/result.ts';
import { Wakeup } from '../../../protocol/wakeup.ts';

export type Start = StreamEvent<'start'>;
export type Ending = StreamEvent<'complete' | 'error'>;

/**
 * Whether a stream is spoken. A reply is `asked` if its request wanted speech, and otherwise `none`. Any other stream
 * is `offered`: spoken on devices that can play it.
 */
type Voice = 'asked' | 'offered' | 'none';

export const failure = (error: AIPError): Ending => ({ type: 'error', ...error.toJSON() });

/** The text of an ending, for a display that shows only text. */
export const endingText = (ending: Ending) => (ending.type === 'error' ? ending.message : (ending.output ?? ''));

/**
 * The events of one reply, message or question, from `start` to the ending. Any number of readers can follow it, each
 * at its own pace.
 */
export class Stream {
  readonly start: Start;
  readonly voice: Voice;
  readonly #events: StreamEvent[];
  readonly #changed = new Wakeup();
  #textChars = 0;
  #ending?: Ending;
  #abandoned?: AIPError;

  constructor(start: Start, voice: Voice = 'offered') {
    this.voice = voice;
    this.start = start;
    this.#events = [start];
  }

  /** Rebuilds an ended stream from its stored start and ending. */
  static replay(start: Start, ending: Ending): Stream {
    const stream = new Stream(start);
    stream.end(ending);
    return stream;
  }

  get ended(): boolean {
    return this.#ending !== undefined;
  }

  push(event: Exclude<StreamEvent, Start | Ending>): void {
    if (this.#ending) return;
    if (event.type === 'text_delta') this.#textChars += event.content.length;
    this.#events.push(event);
    this.#changed.wake();
  }

  /** Invalidates the text so far by repeating `start`, which makes readers discard it. */
  restart(): this {
    if (this.#textChars > 0) this.#events.push(this.start);
    this.#textChars = 0;
    this.#changed.wake();
    return this;
  }

  /**
   * Ends the stream. Output that has not been pushed yet goes out first, so that the deltas add up to the whole output.
   */
  end(ending: Ending): void {
    const rest = ending.type === 'complete' && ending.output?.slice(this.#textChars);
    if (rest) this.push({ type: 'text_delta', content: rest });
    this.#ending = ending;
    this.#events.push(ending);
    this.#changed.wake();
  }

  /** Gives the stream up without an ending. `follow` and `ending` then throw the reason. */
  abandon(reason: AIPError): void {
    this.#abandoned = reason;
    this.#changed.wake();
  }

  async ending(): Promise<Ending> {
    while (!this.#ending) await this.#nextChange();
    return this.#ending;
  }

  /** Every event from the start. A reader that has fallen behind gets the text it missed in one piece. */
  async *follow(): AsyncGenerator<StreamEvent> {
    for (let next = 0; ; ) {
      let event = this.#events[next];
      if (!event) {
        await this.#nextChange();
        continue;
      }
      for (
        let after = this.#events[++next];
        event.type === 'text_delta' && after?.type === 'text_delta';
        after = this.#events[++next]
      ) {
        event = { type: 'text_delta', content: event.content + after.content };
      }
      yield event;
      if (event === this.#ending) return;
    }
  }

  #nextChange(): Promise<void> {
    if (this.#abandoned) throw this.#abandoned;
    return this.#changed.wait();
  }
}

/** Waits for a reply, and returns it in the shape of AIP's JSON invoke. A reply that ends in an error throws it. */
export async function resultOf(stream: Stream): Promise<InvokeResult> {
  return invokeResultOf(stream.start, await stream.ending());
}
