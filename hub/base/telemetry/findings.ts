// Building blocks for the checks of `aip doctor`.
import { asAIPError } from '../../../protocol/errors.ts';
import type { Finding } from '../../../protocol/records/network.ts';

/** The timeout for each service that a check contacts. */
export const CHECK_TIMEOUT_MS = 8000;

export type Verdict = Omit<Finding, 'subject'>;

export const ok = (message: string): Verdict => ({ status: 'ok', message });
export const note = (message: string, hint?: string): Verdict => ({ status: 'note', message, hint });
export const fault = (message: string, hint?: string): Verdict => ({ status: 'fault', message, hint });

/** Runs one check. A thrown error becomes a fault, with `hint` unless the error has its own. */
export async function runCheck(
  subject: string,
  check: () => Verdict | Promise<Verdict>,
  hint?: string,
): Promise<Finding> {
  try {
    return { subject, ...(await check()) };
  } catch (thrown) {
    const error = asAIPError(thrown);
    return { subject, ...fault(error.message, error.hint ?? hint) };
  }
}
