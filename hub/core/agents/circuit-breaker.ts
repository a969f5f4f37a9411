import type { Clock } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';

const FAILURES_TO_TRIP = 5;
const COOLDOWN_MS = 30 * SECOND_MS;

/**
 * Fails requests at once for an agent that keeps failing, which spares people the wait and the agent the load. After
 * each cooldown, one trial request gets through.
 */
export class CircuitBreaker {
  readonly #clock: Clock;
  #failures = 0;
  #cause?: AIPError;
  #cooldownUntil = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isTripped(): boolean {
    return this.#failures >= FAILURES_TO_TRIP;
  }

  /** Throws during the cooldown. Otherwise the request may go ahead. */
  check(agentId: string): void {
    if (!this.isTripped) return;
    const retryAfterMs = this.#cooldownUntil - this.#clock.now();
    if (retryAfterMs > 0) {
      const message = `${this.#cause?.message} The agent ${agentId} has failed ${this.#failures} times in a row, and rests.`;
      throw new AIPError('agent_failed', message, { hint: this.#cause?.hint, retryAfterMs });
    }
    this.#cooldownUntil = this.#clock.now() + COOLDOWN_MS;
  }

  /** Counts only the agent's own failures and timeouts. A cancelled or denied run says nothing about its health. */
  recordFailure(error: unknown): void {
    if (!(error instanceof AIPError) || (error.code !== 'agent_failed' && error.code !== 'agent_timeout')) return;
    this.#failures++;
    this.#cause = error;
    this.#cooldownUntil = this.#clock.now() + COOLDOWN_MS;
  }

  reset(): void {
    this.#failures = 0;
  }
}
