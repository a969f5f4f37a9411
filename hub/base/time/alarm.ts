import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import type { Log } from '../telemetry/log.ts';

/** Timers count the time that the machine is awake, and things are due by the calendar, so no wait is longer than this. */
const LONGEST_WAIT_MS = MINUTE_MS;
const RETRY_MS = 5 * SECOND_MS;

interface AlarmOptions {
  clock: Clock;
  log: Log;
  /** Deals with whatever is due, and gives the time at which the next thing is. */
  ring(): Promise<number | undefined>;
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

  /** Makes sure of a ring no later than this. One too many does no harm. */
  setFor(time: number): void {
    if (this.#stopped || time >= this.#dueAt) return;
    const { clock } = this.#options;
    this.#cancel();
    this.#dueAt = time;
    this.#cancel = clock.after(Math.min(Math.max(0, time - clock.now()), LONGEST_WAIT_MS), () => void this.ring());
  }

  async ring(): Promise<void> {
    const { clock, log, ring } = this.#options;
    this.#cancel();
    this.#dueAt = Infinity;
    const next = await ring().catch((error: unknown) => {
      log.warn({ err: error }, 'something that was due has to wait');
      return clock.now() + RETRY_MS;
    });
    if (next !== undefined) this.setFor(next);
  }

  stop(): void {
    this.#stopped = true;
    this.#cancel();
  }
}
