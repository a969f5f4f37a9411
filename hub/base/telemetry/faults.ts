import { AIPError } from '../../../protocol/errors.ts';
import type { Log } from './log.ts';

/** Returns an error that is safe to show a caller. Anything but an `AIPError` is a bug, which is logged and hidden. */
export function toPublicError(error: unknown, log: Log): AIPError {
  if (error instanceof AIPError) return error;
  log.error({ err: error }, 'unexpected error');
  return new AIPError('internal', 'The hub ran into a fault of its own.', { hint: "The hub's log has the cause." });
}
