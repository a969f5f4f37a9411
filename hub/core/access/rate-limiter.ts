import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { type Caller, isOwner } from './grants.ts';

/** Multiplies the owner's limits, because every script on the machine shares the owner's key. */
const OWNER_FACTOR = 10;

interface RateLimiterOptions {
  clock: Clock;
  limits: Settings['limits'];
}

/**
 * Limits the invocations, announcements and questions that each caller may start, with a token bucket and a cap on
 * unfinished requests.
 */
export class RateLimiter {
  readonly #options: RateLimiterOptions;
  readonly #buckets = new Map<string, { tokens: number; at: number }>();

  constructor(options: RateLimiterOptions) {
    this.#options = options;
  }

  /** Takes one token from the caller's bucket, or throws `rate_limited`. */
  consume(caller: Caller, unfinished: () => number): void {
    const { clock, limits } = this.#options;
    if (!limits.rate) return;
    if (unfinished() >= limits.unfinished) {
      const message = `${limits.unfinished} requests of this caller are still unfinished.`;
      throw new AIPError('rate_limited', message, { retryAfterMs: 5 * SECOND_MS });
    }
    const { tokens, perMinute, msUntil } = this.#bucketOf(caller);
    if (tokens < 1) {
      throw new AIPError('rate_limited', `The limit is ${perMinute} requests a minute.`, {
        retryAfterMs: msUntil(1),
      });
    }
    this.#buckets.set(caller.id, { tokens: tokens - 1, at: clock.now() });
  }

  /** Returns `undefined` when limits are off. `fullAt` is when the whole burst is available again. */
  status(caller: Caller): { limit: number; remaining: number; fullAt: number } | undefined {
    if (!this.#options.limits.rate) return undefined;
    const { tokens, perMinute, burst, msUntil } = this.#bucketOf(caller);
    return { limit: perMinute, remaining: Math.floor(tokens), fullAt: this.#options.clock.now() + msUntil(burst) };
  }

  #bucketOf(caller: Caller) {
    const { clock, limits } = this.#options;
    const factor = isOwner(caller) ? OWNER_FACTOR : 1;
    const [perMinute, burst] = [limits.perMinute * factor, limits.burst * factor];
    const last = this.#buckets.get(caller.id);
    const refilled = last ? last.tokens + (Math.max(0, clock.now() - last.at) * perMinute) / MINUTE_MS : burst;
    const tokens = Math.min(burst, refilled);
    return {
      tokens,
      perMinute,
      burst,
      msUntil: (level: number) => Math.ceil(((level - tokens) * MINUTE_MS) / perMinute),
    };
  }
}
