import type { AIPError } from '../../protocol/errors.ts';
import type { StreamEvent } from '../../protocol/frames.ts';
import type { InvokeResult } from '../../protocol/invoke.ts';
import { invokeResultOf } from '../../protocol/result.ts';
import { Wakeup } from '../../protocol/wakeup.ts';

/** One event of a reply. Events that carry text have `content`. */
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

/**
 * Buffers a stream's events. The hub replays a stream from its start after a reconnection, so duplicates are dropped.
 */
export class StreamBuffer {
  start?: StreamEvent<'start'>;
  ending?: StreamEvent<'complete' | 'error'>;
  readonly #events: StreamEvent[] = [];
  readonly #changed = new Wakeup();
  #failure?: AIPError;
  /** `#emitted` is what readers have been given. `#received` is what has arrived since the latest `start` event. */
  #emitted = { text: '', otherEvents: 0 };
  #received = { text: '', otherEvents: 0 };

  get isOver(): boolean {
    return this.ending !== undefined || this.#failure !== undefined;
  }

  add(event: StreamEvent): void {
    if (this.isOver) return;
    if (event.type === 'start') {
      if (!this.start) this.#emit(event);
      this.start = event;
      this.#received = { text: '', otherEvents: 0 };
    } else if (event.type === 'text_delta') this.#addText(event.content);
    else if (event.type === 'complete' || event.type === 'error') this.#end(event);
    else if (++this.#received.otherEvents > this.#emitted.otherEvents) {
      this.#emitted.otherEvents++;
      this.#emit(event);
    }
  }

  replayInto(other: StreamBuffer): void {
    for (const event of this.#events) other.add(event);
  }

  /** Ends the stream with a client-side error, unless it is already over. */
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

  /**
   * Yields every event. A final `error` event is thrown, so that a loop cannot mistake half a reply for a whole one.
   */
  async *events(): AsyncGenerator<ReplyEvent> {
    for (let index = 0; ; index++) {
      await this.until(() => this.#events[index]);
      const event = this.#events[index];
      if (!event || event.type === 'error') return void (await this.result());
      yield event;
      if (event.type === 'complete') return;
    }
  }

  #addText(content: string): void {
    const offset = this.#received.text.length;
    this.#received.text += content;
    const known = offset < this.#emitted.text.length ? this.#emitted.text.slice(offset, offset + content.length) : '';
    if (!content.startsWith(known)) return this.#restartText();
    const fresh = content.slice(known.length);
    this.#emitted.text += fresh;
    if (fresh) this.#emit({ type: 'text_delta', content: fresh });
  }

  #end(ending: StreamEvent<'complete' | 'error'>): void {
    if (ending.type === 'complete' && this.#received.text.length < this.#emitted.text.length) this.#restartText();
    this.ending = ending.type === 'complete' ? { ...ending, output: this.#received.text } : ending;
    this.#emit(this.ending);
  }

  /**
   * Handles a replay whose text differs, as when the agent ran again after a crash. Readers get a second `start` event,
   * which voids the text before it.
   */
  #restartText(): void {
    this.#emitted.text = this.#received.text;
    if (this.start) this.#emit(this.start);
    if (this.#received.text) this.#emit({ type: 'text_delta', content: this.#received.text });
  }

  #emit(event: StreamEvent): void {
    this.#events.push(event);
    this.#changed.wake();
  }
}
