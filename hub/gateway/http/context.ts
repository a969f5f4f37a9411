// Shared by all HTTP handlers: the request context, body readers and the error response.

import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { readUpTo, tooManyBytes } from '../../../protocol/bytes.ts';
import { LIMITS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError, ERRORS } from '../../../protocol/errors.ts';
import { isRecord, readJson } from '../../../protocol/json.ts';

export interface HttpEnv {
  Bindings: HttpBindings;
  Variables: {
    requestId: string;
    /** The origin by which the request addressed the hub, already validated. */
    origin: string;
    /** The client's network address, looking past trusted proxies. */
    sender: string;
  };
}

export type HttpContext = Context<HttpEnv>;

/** The URL that a DPoP proof for this request must name. */
export const urlOf = (c: HttpContext) => c.var.origin + new URL(c.req.url).pathname;

export async function readBody(c: HttpContext, limit: number = LIMITS.bodyBytes): Promise<Uint8Array<ArrayBuffer>> {
  const { incoming } = c.env;
  if (Number(incoming.headers['content-length']) > limit) throw tooManyBytes('The body', limit);
  if (incoming.headers['content-encoding']) throw new AIPError('bad_request', 'The body must not be compressed.');
  return readUpTo(incoming.iterator({ destroyOnReturn: false }), limit, 'The body').catch((error: unknown) => {
    throw error instanceof AIPError ? error : new AIPError('bad_request', 'The body was cut short.');
  });
}

/**
 * Accepts any content type, as `curl -d` sends a wrong one. Cross-site form posts are stopped by the checks of the
 * credentials and of `Origin`.
 */
export async function readJsonBody(c: HttpContext): Promise<Record<string, unknown>> {
  const bytes = await readBody(c);
  const body = bytes.length === 0 ? {} : readJson(bytes, 'bad_request');
  if (isRecord(body)) return body;
  throw new AIPError('bad_request', 'The body must be a JSON object.');
}

/** @param refused Whether nothing was stored, as opposed to an invocation that ended in this error. */
export function errorResponse(c: HttpContext, error: AIPError, refused = true): Response {
  if (error.retryAfterMs) c.header('Retry-After', String(Math.ceil(error.retryAfterMs / SECOND_MS)));
  return c.json({ error: { ...error.toJSON(), refused, requestId: c.var.requestId } }, ERRORS[error.code].status);
}
