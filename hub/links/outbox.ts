import type { HubFrame } from '../../protocol/frames.ts';
import { Wakeup } from '../../protocol/wakeup.ts';
import type { Deliveries, Kind } from '../deliveries/deliveries.ts';
import type { Stream } from '../deliveries/stream.ts';
import type { Wire } from './wire.ts';

const VERBOSE_ONLY = new Set(['context_assembled', 'thinking', 'tool_call', 'tool_result']);
/** Bounds what a link remembers for a device that never acknowledges. */
const MAX_UNACKED = 10_000;

interface OutboxOptions {
  wire: Wire;
  deliveries: Deliveries;
  callerId: string;
  maxStreams?: number;
  verbose?: boolean;
}

/** The streams on one link: those asked for on it, and the backlog that its caller is owed. */
export class Outbox {
  readonly #options: OutboxOptions;
  readonly #unacked = new Set<string>();
  readonly #sending = new Map<string, Stream>();
  readonly #closings: HubFrame<'closed'>[] = [];
  readonly #changed = new Wakeup();
  /** How far the backlog has been sent. Questions are never held back, so they may be further on. */
  #position = 0;
  #lastQuestion = 0;
  #kinds: Kind[] = ['invocation', 'message', 'question'];
  #isHoldingBack = false;

  constructor(options: OutboxOptions) {
    this.#options = options;
  }

  /** Sends a stream to its end, unless this link already has it unacknowledged. */
  async send(id: string, stream: Stream): Promise<void> {
    const { wire, verbose } = this.#options;
    if (this.#unacked.has(id) || this.#sending.has(id)) return;
    this.#remember(id);
    this.#sending.set(id, stream);
    try {
      for await (const event of stream.follow()) {
        if (!wire.open) return;
        if (verbose || !VERBOSE_ONLY.has(event.type)) await wire.send({ ...event, id });
      }
    } catch {
      // The hub is stopping, and the stream stays owed.
    } finally {
      this.#sending.delete(id);
    }
  }

  /** Sends what is owed, oldest first, for as long as the link lasts. A reply still being written holds up nothing. */
  async deliver(): Promise<void> {
    const { wire } = this.#options;
    while (wire.open) {
      const changed = this.#changed.wait();
      // Sent from here, a `closed` cannot overtake its own question.
      for (const frame of this.#closings.splice(0)) await wire.send(frame);
      if (!(await this.#sendNext())) await changed;
    }
  }

  /** There may be something new to deliver, or the link has ended. */
  wake(): void {
    this.#changed.wake();
  }

  closeQuestion(frame: HubFrame<'closed'>): void {
    this.#unacked.delete(frame.id);
    this.#closings.push(frame);
    this.wake();
  }

  acknowledge(id: string): void {
    if (this.#sending.get(id)?.ended === false) return;
    this.#options.deliveries.acknowledge(this.#options.callerId, id);
    this.#unacked.delete(id);
    if (this.#isHoldingBack) this.wake();
  }

  /** Whether there may be more to send. */
  async #sendNext(): Promise<boolean> {
    const { deliveries, callerId, maxStreams = Infinity } = this.#options;
    const isFull = this.#unacked.size >= maxStreams;
    this.#isHoldingBack = isFull;
    const owed = isFull
      ? await deliveries.next(callerId, this.#lastQuestion, ['question'])
      : await deliveries.next(callerId, this.#position, this.#kinds);
    if (!owed) {
      // Any later reply was asked for on some link, and goes out on that one.
      if (!isFull) this.#kinds = ['message', 'question'];
      return false;
    }

    const isQuestion = owed.kind === 'question';
    // A press on this link may have taken the free place meanwhile.
    if (!isQuestion && this.#unacked.size >= maxStreams) return true;
    if (!isFull) this.#position = owed.position;
    if (isQuestion && owed.position <= this.#lastQuestion) return true;
    if (isQuestion) this.#lastQuestion = owed.position;
    const sent = owed.stream && this.send(owed.id, owed.stream);
    if (owed.stream?.ended) await sent;
    return true;
  }

  #remember(id: string): void {
    this.#unacked.add(id);
    const [oldest] = this.#unacked;
    if (oldest && this.#unacked.size > MAX_UNACKED) this.#unacked.delete(oldest);
  }
}
