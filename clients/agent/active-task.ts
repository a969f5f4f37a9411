import { KIB, LIMITS } from '../../protocol/constants.ts';
import { messageOf } from '../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../protocol/frames.ts';
import type { TaskEvent } from '../../protocol/tasks.ts';
import { Wakeup } from '../../protocol/wakeup.ts';
import type { Job, Worker } from './worker.ts';

/** A piece of this length fits in one frame however JSON escapes it. */
const PIECE_CHARS = 64 * KIB;
const MAX_BUFFERED_CHARS = 4 * LIMITS.replyChars;

/**
 * A task that a dial-in agent has accepted. Every event is buffered until the hub ends the task, so a lost link loses
 * none.
 */
export class ActiveTask {
  readonly #task: HubFrame<'task'>;
  readonly #send: (frame: DeviceFrame) => void;
  readonly #events: TaskEvent[] = [];
  readonly #ended = new AbortController();
  readonly #changed = new Wakeup();
  #answers: (string | null)[] = [];
  #questions = 0;
  #bufferedChars = 0;

  constructor(task: HubFrame<'task'>, send: (frame: DeviceFrame) => void) {
    this.#task = task;
    this.#send = send;
  }

  async run(worker: Worker): Promise<void> {
    const { id, prompt, session, context, traceId, traceparent } = this.#task;
    const { signal } = this.#ended;
    if (signal.aborted) return;
    try {
      await worker.work({
        id,
        prompt,
        session,
        context,
        traceId,
        traceparent,
        signal,
        emit: (event) => this.#emit(event),
        ask: (...asked) => this.#ask(...asked),
      });
      this.#record({ type: 'complete' });
    } catch (error) {
      this.#record({ type: 'error', message: messageOf(error).slice(0, 1000) });
    }
  }

  /**
   * Applies the hub's state of the task: stores the answers so far, and resends the events that the hub has not
   * received.
   */
  sync({ id, received, answers }: HubFrame<'task'>): void {
    this.#answers = answers;
    this.#changed.wake();
    for (const [index, event] of this.#events.entries())
      if (index >= received) this.#send({ type: 'progress', id, index, event });
  }

  fail(message: string): void {
    this.#record({ type: 'error', message });
    this.end();
  }

  end(): void {
    this.#ended.abort();
    this.#changed.wake();
  }

  #emit(event: Parameters<Job['emit']>[0]): void {
    this.#bufferedChars += JSON.stringify(event).length;
    if (this.#bufferedChars > MAX_BUFFERED_CHARS) return this.fail('The agent has said too much.');
    if (!('content' in event)) return this.#record(event);
    for (let start = 0; start < event.content.length; start += PIECE_CHARS) {
      this.#record({ ...event, content: event.content.slice(start, start + PIECE_CHARS) });
    }
  }

  async #ask(...[text, options]: Parameters<Job['ask']>): Promise<string | undefined> {
    const number = this.#questions++;
    this.#record({ type: 'question', text, options });
    while (this.#answers.length <= number && !this.#ended.signal.aborted) await this.#changed.wait();
    return this.#answers[number] ?? undefined;
  }

  #record(event: TaskEvent): void {
    if (!this.#ended.signal.aborted)
      this.#send({ type: 'progress', id: this.#task.id, index: this.#events.push(event) - 1, event });
  }
}
