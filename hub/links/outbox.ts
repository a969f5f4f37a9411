import { Wakeup } from '../../protocol/wakeup.ts';
import type { Deliveries } from '../deliveries/deliveries.ts';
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
  readonly #changed = new Wakeup();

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

  /** Sends what is owed, oldest first, and resolves when none is left. A reply still being written holds up nothing. */
  async sendBacklog(): Promise<void> {
    const { wire, deliveries, callerId, maxStreams = Infinity } = this.#options;
    for (let position = 0; wire.open; ) {
      if (this.#unacked.size >= maxStreams) {
        await this.#changed.wait();
        continue;
      }
      const owed = await deliveries.next(callerId, position);
      if (!owed) return;
      // A press on this link may have taken the free place meanwhile.
      if (this.#unacked.size >= maxStreams) continue;
      position = owed.position;
      const sent = owed.stream && this.send(owed.id, owed.stream);
      if (owed.stream?.ended) await sent;
    }
  }

  acknowledge(id: string): void {
    if (this.#sending.get(id)?.ended === false) return;
    this.#options.deliveries.acknowledge(this.#options.callerId, id);
    this.#unacked.delete(id);
    this.#changed.wake();
  }

  #remember(id: string): void {
    this.#unacked.add(id);
    const [oldest] = this.#unacked;
    if (oldest && this.#unacked.size > MAX_UNACKED) this.#unacked.delete(oldest);
  }
}
