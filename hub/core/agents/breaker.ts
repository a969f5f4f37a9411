import type { Clock } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';

const FAILURES_TO_TRIP = 5;
const REST_MS = 30 * SECOND_MS;

/** Spares people the wait for an agent that keeps failing, and the agent the load. After each rest one request gets through. */
export class Breaker {
  readonly #clock: Clock;
  #failures = 0;
  #cause?: AIPError;
  #restUntil = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get isTripped(): boolean {
    return this.#failures >= FAILURES_TO_TRIP;
  }

  /** Throws while the agent rests. */
  pass(agentId: string): void {
    if (!this.isTripped) return;
    const retryAfterMs = this.#restUntil - this.#clock.now();
    if (retryAfterMs > 0) {
      const message = `${this.#cause?.message} The agent ${agentId} has failed ${this.#failures} times in a row, and rests.`;
      throw new AIPError('agent_failed', message, { hint: this.#cause?.hint, retryAfterMs });
    }
    this.#restUntil = this.#clock.now() + REST_MS;
  }

  /** A run that was cancelled or denied says nothing of the agent. */
  failed(error: unknown): void {
    if (!(error instanceof AIPError) || (error.code !== 'agent_failed' && error.code !== 'agent_timeout')) return;
    this.#failures++;
    this.#cause = error;
    this.#restUntil = this.#clock.now() + REST_MS;
  }

  reset(): void {
    this.#failures = 0;
  }
}
