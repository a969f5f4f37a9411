import { AIPError } from '../../../protocol/errors.ts';
import type { Log } from './log.ts';

/** What a caller may be told of an error. Anything outside the catalogue is a bug: it is logged, and not shown. */
export function toPublicError(error: unknown, log: Log): AIPError {
  if (error instanceof AIPError) return error;
  log.error({ err: error }, 'unexpected error');
  return new AIPError('internal', 'The hub ran into a fault of its own.', { hint: "The hub's log has the cause." });
}
