// OAuth's request and error formats (RFC 6749 sections 3.1 and 5.2).
import { KIB } from '../../../protocol/constants.ts';
import { AIPError, ERRORS } from '../../../protocol/errors.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { dpopErrorCode } from './authenticator.ts';
import { type HttpContext, readBody } from './context.ts';

export const FORM_BYTES = 16 * KIB;

export type Form = Partial<Record<string, string>>;

export class OAuthError extends Error {
  readonly error: string;

  constructor(error: string, description = '') {
    super(description);
    this.error = error;
  }
}

export function parseForm(parameters: URLSearchParams): Form {
  const fields = [...parameters].filter(([, value]) => value !== '');
  const form = Object.fromEntries(fields);
  if (Object.keys(form).length < fields.length) throw new OAuthError('invalid_request', 'A parameter is given twice.');
  return form;
}

export const readForm = async (c: HttpContext) =>
  parseForm(new URLSearchParams(new TextDecoder().decode(await readBody(c, FORM_BYTES))));

export function required(form: Form, field: string): string {
  const value = form[field];
  if (value === undefined) throw new OAuthError('invalid_request', `The request needs ${field}.`);
  return value;
}

export function asInvalidGrant(error: unknown): never {
  const isRefusal = error instanceof AIPError && ERRORS[error.code].status === 401;
  throw isRefusal ? new OAuthError('invalid_grant', error.message) : error;
}

export function oauthErrorResponse(c: HttpContext, thrown: unknown, log: Log): Response {
  const body = (error: string, description: string) => ({
    error,
    // RFC 6749 allows only printable ASCII in a description, without double quotes or backslashes.
    error_description: description.replaceAll('"', "'").replace(/[^\x20-\x5b\x5d-\x7e]/g, '?') || undefined,
  });
  if (thrown instanceof OAuthError) return c.json(body(thrown.error, thrown.message), 400);
  const error = toPublicError(thrown, log);
  if (error.code === 'bad_proof') return c.json(body(dpopErrorCode(error), error.message), 400);
  const { status } = ERRORS[error.code];
  if (error.retry) return c.json(body('temporarily_unavailable', error.message), status);
  return c.json(body(status >= 500 ? 'server_error' : 'invalid_request', error.message), status);
}
