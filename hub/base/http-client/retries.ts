import { MINUTE_MS } from '../../../protocol/constants.ts';
import { systemCodeOf } from '../../../protocol/errors.ts';

const MAX_ATTEMPTS = 3;
const INITIAL_BACKOFF_MS = 500;
/** If a service asks for a longer wait than this, the request is not retried and its error goes to the caller. */
const MAX_RETRY_AFTER_MS = MINUTE_MS;

/** Error codes which mean that the request never reached the service. */
const NOT_SENT_CODES = ['ECONNREFUSED', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH', 'UND_ERR_CONNECT_TIMEOUT'];
/** Statuses which mean that the service did not process the request. 529 is Anthropic's "overloaded". */
const REJECTED_STATUSES = [429, 529];

/** `Retry-After`, which is seconds or a date (RFC 9110 section 10.2.3). */
export function retryAfterMs(response: Response, now: number): number | undefined {
  const value = response.headers.get('retry-after')?.trim() ?? '';
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now;
  return Number.isFinite(ms) ? Math.ceil(Math.max(0, ms)) : undefined;
}

/**
 * Returns the delay before the next attempt, or undefined if the request must not be retried. A request that the
 * service may have processed is retried only if `isSafeToRepeat` is set.
 */
export function retryDelayMs(
  outcome: unknown,
  { attempts, isSafeToRepeat, now }: { attempts: number; isSafeToRepeat: boolean; now: number },
) {
  if (attempts >= MAX_ATTEMPTS) return undefined;
  const backoffMs = INITIAL_BACKOFF_MS * 2 ** (attempts - 1);
  if (!(outcome instanceof Response))
    return isSafeToRepeat || NOT_SENT_CODES.includes(systemCodeOf(outcome) ?? '') ? backoffMs : undefined;

  const { status } = outcome;
  const requestedMs = retryAfterMs(outcome, now);
  const wasRejected = REJECTED_STATUSES.includes(status) || (status === 503 && requestedMs !== undefined);
  const canRetry = wasRejected || (isSafeToRepeat && (status >= 500 || status === 408));
  return canRetry && (requestedMs ?? 0) <= MAX_RETRY_AFTER_MS ? (requestedMs ?? backoffMs) : undefined;
}
