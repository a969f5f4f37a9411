import { type Clock, pause } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, systemCodeOf } from '../../protocol/errors.ts';
import type { Wakeup } from '../../protocol/wakeup.ts';

const FIRST_MS = 200;
const UNTRUSTED_HINT =
  'Its certificate is not trusted. If it is the hub’s own, set NODE_EXTRA_CA_CERTS to a copy of /ca.crt.';
const LONGEST_MS = 15 * SECOND_MS;

/** The hub could not be reached, or the connection was lost. Whether the hub received the request is unknown. */
export class Unreachable extends AIPError {
  constructor(endpoint: URL, cause?: unknown) {
    const hint = /CERT|LEAF_SIG/.test(systemCodeOf(cause) ?? '') ? UNTRUSTED_HINT : 'Is it running?';
    super('unavailable', `Cannot reach the hub at ${endpoint.origin}.`, { hint, cause });
  }
}

export const isRetryable = (error: unknown): error is AIPError => error instanceof AIPError && error.retry;

/**
 * Exponential backoff with jitter, so that devices that lost the hub together do not all reconnect together. Waking
 * `retryNow` ends a wait early.
 */
export class Backoff {
  readonly #clock: Clock;
  readonly #retryNow?: Wakeup;
  #ceilingMs = FIRST_MS;

  constructor(clock: Clock, retryNow?: Wakeup) {
    this.#retryNow = retryNow;
    this.#clock = clock;
  }

  wait(signal: AbortSignal, atLeastMs = 0): Promise<void> {
    const ms = atLeastMs + this.#ceilingMs * (0.25 + 0.75 * Math.random());
    this.#ceilingMs = Math.min(2 * this.#ceilingMs, LONGEST_MS);
    const waited = pause(this.#clock, ms, signal);
    // A delay that the hub has asked for is never cut short.
    if (!this.#retryNow || atLeastMs > 0) return waited;
    return Promise.race([waited, this.#retryNow.wait().then(() => this.reset())]);
  }

  reset(): void {
    this.#ceilingMs = FIRST_MS;
  }
}
