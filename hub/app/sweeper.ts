import type { Clock } from '../../protocol/clock.ts';
import { HOUR_MS, MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { Log } from '../base/telemetry/log.ts';
import type { Observer } from '../base/telemetry/observer.ts';

/** At boot the clock may be wrong, and nothing is deleted on its word until the network has had time to mend it. */
const FIRST_SWEEP_MS = 10 * MINUTE_MS;

interface SweeperOptions {
  clock: Clock;
  log: Log;
  observer: Observer;
}

/** Has each part clear out its old records, once an hour. */
export class Sweeper {
  lastSweepAt?: number;
  readonly #options: SweeperOptions;
  #cancel = () => {};

  constructor(options: SweeperOptions) {
    this.#options = options;
  }

  start(parts: { sweep(): Promise<void> }[], inMs = FIRST_SWEEP_MS): void {
    const { clock, log, observer } = this.#options;
    const onFault = (error: unknown) =>
      log.warn(error instanceof AIPError ? { code: error.code } : { err: error }, 'clearing out old records failed');
    this.#cancel = clock.after(inMs, async () => {
      const began = performance.now();
      this.start(parts, HOUR_MS);
      await Promise.all(parts.map((part) => part.sweep().catch(onFault)));
      this.lastSweepAt = clock.now();
      observer.swept(performance.now() - began);
    });
  }

  stop(): void {
    this.#cancel();
  }
}
