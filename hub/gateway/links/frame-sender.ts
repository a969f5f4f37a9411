import type { Clock } from '../../../protocol/clock.ts';
import { KIB, LIMITS, MINUTE_MS } from '../../../protocol/constants.ts';
import { type FrameFormat, fit } from '../../../protocol/fit.ts';
import type { HubFrame } from '../../../protocol/frames.ts';
import type { Pipe } from '../../../protocol/pipe.ts';
import { Wakeup } from '../../../protocol/wakeup.ts';

/** Senders wait while this much is queued, so a slow reader costs the hub little memory. */
const QUEUE_BYTES = 64 * KIB;
/** A device that reads nothing for this long is disconnected. The streams that it is owed stay owed. */
const STALL_MS = MINUTE_MS;

/** The sending half of a link: frames go out in the device's format, no faster than it reads. */
export class FrameSender {
  format: FrameFormat = { encoding: 'json', maxFrame: LIMITS.frameBytes };
  readonly #pipe: Pipe;
  readonly #clock: Clock;
  readonly #onStall: () => void;
  readonly #progress = new Wakeup();
  #queuedBytes = 0;
  #waitingSenders = 0;
  #open = true;
  #cancelStall?: () => void;

  constructor({ pipe, clock, onStall }: { pipe: Pipe; clock: Clock; onStall: () => void }) {
    this.#pipe = pipe;
    this.#clock = clock;
    this.#onStall = onStall;
  }

  get open(): boolean {
    return this.#open;
  }

  /** Resolves when the whole frame is queued, or the link has closed. */
  async send(frame: HubFrame): Promise<void> {
    for (const payload of fit(frame, this.format)) {
      if (this.#isFull) await this.#waitForRoom();
      if (!this.#open) return;
      this.#queuedBytes += payload.length;
      this.#pipe.send(payload, this.format.encoding, () => this.#sent(payload.length));
    }
  }

  /** Resolves when no `send` is waiting for room. A link accepts no new request before then. */
  async drained(): Promise<void> {
    while (this.#open && this.#waitingSenders > 0) await this.#progress.wait();
  }

  /** Closes the pipe after sending `last`, which ignores the queue limit. */
  close(last?: HubFrame): void {
    if (!this.#open) return;
    this.#open = false;
    for (const payload of last ? fit(last, this.format) : []) this.#pipe.send(payload, this.format.encoding, () => {});
    this.#pipe.close();
    this.#sent(0);
  }

  get #isFull(): boolean {
    return this.#open && this.#queuedBytes >= QUEUE_BYTES;
  }

  async #waitForRoom(): Promise<void> {
    this.#waitingSenders++;
    while (this.#isFull) {
      this.#cancelStall ??= this.#clock.after(STALL_MS, this.#onStall);
      await this.#progress.wait();
    }
    this.#waitingSenders--;
    this.#progress.wake();
  }

  #sent(bytes: number): void {
    this.#queuedBytes -= bytes;
    this.#cancelStall?.();
    this.#cancelStall = undefined;
    this.#progress.wake();
  }
}
