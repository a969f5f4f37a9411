import { asAIPError, type ErrorCode } from '../../protocol/errors.ts';
import { stripControls } from './output.ts';

export const EXIT = { ok: 0, failed: 1, usage: 2, unreachable: 3, notAllowed: 4, unanswered: 5, cancelled: 130 };

export const EXIT_CODES_HELP = `
Exit codes: 0 done, 1 failed, 2 wrong usage or input, 3 hub unreachable,
4 not allowed, 5 not answered, 130 cancelled.`;

const EXIT_FOR: Partial<Record<ErrorCode, number>> = {
  bad_request: EXIT.usage,
  too_large: EXIT.usage,
  unavailable: EXIT.unreachable,
  unauthorized: EXIT.notAllowed,
  bad_proof: EXIT.notAllowed,
  revoked: EXIT.notAllowed,
  forbidden: EXIT.notAllowed,
  denied: EXIT.notAllowed,
  cancelled: EXIT.cancelled,
};

/** Prints an error to stderr, and returns its exit code. With `json`, the error also goes to stdout as JSON. */
export function reportFailure(thrown: unknown, { json }: { json?: boolean } = {}): number {
  const error = asAIPError(thrown);
  if (json) console.log(JSON.stringify({ error }));
  console.error(stripControls([error.message, error.hint].filter(Boolean).join('\n')));
  return EXIT_FOR[error.code] ?? EXIT.failed;
}
