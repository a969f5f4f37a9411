import type { Clock } from '../../protocol/clock.ts';
import { HOUR_MS, MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { Log } from '../base/telemetry/log.ts';
import type { Observer } from '../base/telemetry/observer.ts';
import type { Component, Components } from '../core/lifecycle/component.ts';

/** At boot the clock may be wrong, so nothing is deleted by age until it has had time to synchronise. */
const FIRST_SWEEP_MS = 10 * MINUTE_MS;

interface SweeperOptions {
  clock: Clock;
  log: Log;
  observer: Observer;
  components: Components;
}

/** Has each component delete its old records, once an hour. */
export class Sweeper implements Component {
  lastSweepAt?: number;
  readonly #options: SweeperOptions;
  #cancel = () => {};

  constructor(options: SweeperOptions) {
    this.#options = options;
  }

  start(): void {
    this.#schedule(FIRST_SWEEP_MS);
  }

  async drain(): Promise<void> {
    this.#cancel();
  }

  #schedule(inMs: number): void {
    const { clock, log, observer, components } = this.#options;
    const onFault = (error: unknown) =>
      log.warn(error instanceof AIPError ? { code: error.code } : { err: error }, 'clearing out old records failed');
    this.#cancel = clock.after(inMs, async () => {
      const began = performance.now();
      this.#schedule(HOUR_MS);
      await components.sweep(onFault);
      this.lastSweepAt = clock.now();
      observer.sweepFinished(performance.now() - began);
    });
  }
}
