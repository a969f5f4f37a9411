/** Every error code, with its HTTP status and whether trying again can help by default. */
export const ERRORS = {
  bad_frame: { status: 400, retry: false },
  bad_request: { status: 400, retry: false },
  unauthorized: { status: 401, retry: false },
  bad_proof: { status: 401, retry: false },
  revoked: { status: 401, retry: false },
  forbidden: { status: 403, retry: false },
  not_found: { status: 404, retry: false },
  conflict: { status: 409, retry: false },
  too_large: { status: 413, retry: false },
  rate_limited: { status: 429, retry: true },
  stale: { status: 400, retry: false },
  agent_failed: { status: 502, retry: false },
  agent_timeout: { status: 504, retry: false },
  interrupted: { status: 500, retry: false },
  cancelled: { status: 409, retry: false },
  denied: { status: 403, retry: false },
  no_speech: { status: 400, retry: false },
  unavailable: { status: 503, retry: true },
  internal: { status: 500, retry: false },
} as const;

export type ErrorCode = keyof typeof ERRORS;

/** The serialised form of an error, in a frame or an HTTP body. */
export interface Failure {
  code: ErrorCode;
  message: string;
  retry: boolean;
  /** What to do next. */
  hint?: string;
  retryAfterMs?: number;
}

/** An error with a code from `ERRORS`. Its message and hint are safe to show to the caller. */
export class AIPError extends Error implements Failure {
  override readonly name = 'AIPError';
  readonly code: ErrorCode;
  readonly retry: boolean;
  readonly hint?: string;
  readonly retryAfterMs?: number;

  constructor(
    code: ErrorCode,
    message: string,
    details: { retry?: boolean; hint?: string; retryAfterMs?: number; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    // A newer hub may send a code that is not in `ERRORS`.
    this.retry = details.retry ?? ERRORS[code]?.retry ?? false;
    this.hint = details.hint;
    this.retryAfterMs = details.retryAfterMs;
  }

  static from({ code, message, retry, hint, retryAfterMs }: Failure): AIPError {
    return new AIPError(code, message, { retry, hint, retryAfterMs });
  }

  toJSON(): Failure {
    const { code, message, retry, hint, retryAfterMs } = this;
    return { code, message, retry, hint, retryAfterMs };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Wraps any thrown value in an `AIPError`. The message is preserved, so do not use this on errors that may hold a
 * secret.
 */
export function asAIPError(thrown: unknown, code: ErrorCode = 'internal'): AIPError {
  return thrown instanceof AIPError ? thrown : new AIPError(code, messageOf(thrown), { cause: thrown });
}

/** The `code` of a system or library error, such as `ENOENT`, looking through its causes. */
export function systemCodeOf(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null) return undefined;
  if ('code' in error && typeof error.code === 'string') return error.code;
  return 'cause' in error ? systemCodeOf(error.cause) : undefined;
}
