import { MINUTE_MS } from '../../../protocol/constants.ts';
import { systemCodeOf } from '../../../protocol/errors.ts';

const MAX_TRIES = 3;
const FIRST_WAIT_MS = 500;
/** A service that asks for a longer wait than this gets an error passed on in its name. */
const LONGEST_WAIT_MS = MINUTE_MS;

/** The request never got there. */
const NEVER_SENT = ['ECONNREFUSED', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH', 'UND_ERR_CONNECT_TIMEOUT'];
/** The service says that it did not take the request. 529 is Anthropic's "overloaded". */
const TURNED_AWAY = [429, 529];

/** `Retry-After`, which is seconds or a date (RFC 9110 section 10.2.3). */
export function retryAfterMs(response: Response, now: number): number | undefined {
  const value = response.headers.get('retry-after')?.trim() ?? '';
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now;
  return Number.isFinite(ms) ? Math.ceil(Math.max(0, ms)) : undefined;
}

/**
 * How long to wait before another try, or nothing if there is to be none.
 * A request that may have been acted on is repeated only if it is harmless.
 */
export function waitBeforeRetry(
  outcome: unknown,
  { tries, harmless, now }: { tries: number; harmless: boolean; now: number },
) {
  if (tries >= MAX_TRIES) return undefined;
  const backoffMs = FIRST_WAIT_MS * 2 ** (tries - 1);
  if (!(outcome instanceof Response))
    return harmless || NEVER_SENT.includes(systemCodeOf(outcome) ?? '') ? backoffMs : undefined;

  const { status } = outcome;
  const askedMs = retryAfterMs(outcome, now);
  const wasTurnedAway = TURNED_AWAY.includes(status) || (status === 503 && askedMs !== undefined);
  const isSafe = wasTurnedAway || (harmless && (status >= 500 || status === 408));
  return isSafe && (askedMs ?? 0) <= LONGEST_WAIT_MS ? (askedMs ?? backoffMs) : undefined;
}
