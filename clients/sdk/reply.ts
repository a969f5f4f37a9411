import type { AIPError } from '../../protocol/errors.ts';
import type { StreamEvent } from '../../protocol/frames.ts';
import type { InvokeResult } from '../../protocol/invoke.ts';
import { invokeResultOf } from '../../protocol/result.ts';
import { Wakeup } from '../../protocol/wakeup.ts';

/** One step of a reply. `content` is there on those that carry text. */
export type ReplyEvent = StreamEvent & { content?: string };

/** A reply as it arrives. Each event comes once, however often the connection is lost on the way. */
export interface Reply extends AsyncIterable<ReplyEvent> {
  /** The request's id. Invoking with it again gives the same reply, and runs nothing. */
  readonly id: string;
  /** Waits for the end. Throws an `AIPError` if the reply ended in one. */
  result(): Promise<InvokeResult>;
  /** Asks the hub to stop the agent. The reply then ends as `cancelled`, unless it has ended already. */
  cancel(): void;
}

/** Gathers a stream's events, dropping those that a new connection brings again. */
export class Arrivals {
  start?: StreamEvent<'start'>;
  ending?: StreamEvent<'complete' | 'error'>;
  readonly #events: StreamEvent[] = [];
  readonly #changed = new Wakeup();
  #failure?: AIPError;
  /** What readers have been given, and what the present telling has brought. */
  #given = { text: '', asides: 0 };
  #told = { text: '', asides: 0 };

  get isOver(): boolean {
    return this.ending !== undefined || this.#failure !== undefined;
  }

  take(event: StreamEvent): void {
    if (this.isOver) return;
    if (event.type === 'start') {
      if (!this.start) this.#give(event);
      this.start = event;
      this.#told = { text: '', asides: 0 };
    } else if (event.type === 'text_delta') this.#takeText(event.content);
    else if (event.type === 'complete' || event.type === 'error') this.#end(event);
    else if (++this.#told.asides > this.#given.asides) {
      this.#given.asides++;
      this.#give(event);
    }
  }

  retell(other: Arrivals): void {
    for (const event of this.#events) other.take(event);
  }

  /** The stream will not be had. */
  fail(error: AIPError): void {
    if (!this.isOver) this.#failure = error;
    this.#changed.wake();
  }

  async until(test: () => unknown): Promise<void> {
    while (!test()) {
      if (this.#failure) throw this.#failure;
      await this.#changed.wait();
    }
  }

  async result(): Promise<InvokeResult> {
    for (;;) {
      const transcript = this.#events.find((event) => event.type === 'transcript')?.content;
      if (this.start && this.ending)
        return { ...invokeResultOf(this.start, this.ending), ...(transcript && { transcript }) };
      await this.until(() => this.start && this.ending);
    }
  }

  /** An ending that is an error is thrown, so that a loop cannot mistake half a reply for a whole one. */
  async *events(): AsyncGenerator<ReplyEvent> {
    for (let index = 0; ; index++) {
      await this.until(() => this.#events[index]);
      const event = this.#events[index];
      if (!event || event.type === 'error') return void (await this.result());
      yield event;
      if (event.type === 'complete') return;
    }
  }

  #takeText(content: string): void {
    const offset = this.#told.text.length;
    this.#told.text += content;
    const known = offset < this.#given.text.length ? this.#given.text.slice(offset, offset + content.length) : '';
    if (!content.startsWith(known)) return this.#startAgain();
    const fresh = content.slice(known.length);
    this.#given.text += fresh;
    if (fresh) this.#give({ type: 'text_delta', content: fresh });
  }

  #end(ending: StreamEvent<'complete' | 'error'>): void {
    if (ending.type === 'complete' && this.#told.text.length < this.#given.text.length) this.#startAgain();
    this.ending = ending.type === 'complete' ? { ...ending, output: this.#told.text } : ending;
    this.#give(this.ending);
  }

  /** An agent that was run again after a crash has answered differently. A second `start` voids what came before it. */
  #startAgain(): void {
    this.#given.text = this.#told.text;
    if (this.start) this.#give(this.start);
    if (this.#told.text) this.#give({ type: 'text_delta', content: this.#told.text });
  }

  #give(event: StreamEvent): void {
    this.#events.push(event);
    this.#changed.wake();
  }
}
