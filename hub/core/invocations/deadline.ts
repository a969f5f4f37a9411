import type { Clock } from '../../../protocol/clock.ts';

/** An agent's time limit. The time that a person takes to answer the agent's questions does not count. */
export class Deadline {
  readonly #clock: Clock;
  readonly #onExpiry: () => void;
  #leftMs: number;
  #runningSince = 0;
  #cancel = () => {};
  #isOver = false;

  constructor({ clock, ms, onExpiry }: { clock: Clock; ms: number; onExpiry: () => void }) {
    this.#clock = clock;
    this.#leftMs = ms;
    this.#onExpiry = onExpiry;
  }

  start(): void {
    if (this.#isOver) return;
    this.#runningSince = this.#clock.now();
    this.#cancel = this.#clock.after(this.#leftMs, this.#onExpiry);
  }

  async pauseDuring<Result>(wait: () => Promise<Result>): Promise<Result> {
    this.#cancel();
    this.#leftMs = Math.max(0, this.#leftMs - Math.max(0, this.#clock.now() - this.#runningSince));
    try {
      return await wait();
    } finally {
      this.start();
    }
  }

  end(): void {
    this.#isOver = true;
    this.#cancel();
  }
}
