import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import type { Log } from '../telemetry/log.ts';

/**
 * The longest single wait. Timers stop while the machine sleeps, but deadlines are wall-clock times, so the clock must
 * be read again this often.
 */
const MAX_WAIT_MS = MINUTE_MS;
const RETRY_MS = 5 * SECOND_MS;

interface AlarmOptions {
  clock: Clock;
  log: Log;
  /** Handles everything that is due, and returns the time of the next deadline, if there is one. */
  handleDue(): Promise<number | undefined>;
}

/** One timer for any number of stored deadlines. */
export class Alarm {
  readonly #options: AlarmOptions;
  #dueAt = Infinity;
  #cancel = () => {};
  #stopped = false;

  constructor(options: AlarmOptions) {
    this.#options = options;
  }

  /** Ensures that the alarm fires no later than `time`. It may also fire earlier, which is harmless. */
  schedule(time: number): void {
    if (this.#stopped || time >= this.#dueAt) return;
    const { clock } = this.#options;
    this.#cancel();
    this.#dueAt = time;
    this.#cancel = clock.after(Math.min(Math.max(0, time - clock.now()), MAX_WAIT_MS), () => void this.fire());
  }

  async fire(): Promise<void> {
    const { clock, log } = this.#options;
    this.#cancel();
    this.#dueAt = Infinity;
    const next = await this.#options.handleDue().catch((error: unknown) => {
      log.warn({ err: error }, 'something that was due has to wait');
      return clock.now() + RETRY_MS;
    });
    if (next !== undefined) this.schedule(next);
  }

  stop(): void {
    this.#stopped = true;
    this.#cancel();
  }
}
