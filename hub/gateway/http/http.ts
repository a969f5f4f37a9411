import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { AIPError } from '../../../protocol/errors.ts';
import { randomId } from '../../../protocol/random.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Origins } from '../../core/access/origins.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import { errorResponse, type HttpContext, type HttpEnv } from './context.ts';

interface HttpOptions {
  log: Log;
  origins: Origins;
  refusals: Refusals;
  routes: Hono<HttpEnv>[];
}

/** Answers the hub's HTTP requests. Each has its origin checked before it reaches a route. */
export function requestListener({ log, origins, refusals, routes }: HttpOptions): RequestListener {
  const app = new Hono<HttpEnv>();
  app.use(async (c, next) => {
    c.set('requestId', randomId('req'));
    c.header('Cache-Control', 'no-store');
    c.header('X-Content-Type-Options', 'nosniff');
    const { incoming } = c.env;
    const { headers } = incoming;
    c.set('sender', origins.senderOf(incoming));
    try {
      c.set('origin', origins.check(incoming));
    } catch (error) {
      refusals.record({ address: c.var.sender }, toPublicError(error, log));
      throw error;
    }
    if (headers.origin) allowOrigin(c, headers.origin);
    return c.req.method === 'OPTIONS' ? c.body(null, 204) : next();
  });
  for (const each of routes) app.route('/', each);
  app.notFound((c) => errorResponse(c, new AIPError('not_found', `There is no such route for ${c.req.method}.`)));
  app.onError((error, c) => errorResponse(c, toPublicError(error, log)));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

/** Sets the CORS headers for an origin that has passed the check. */
function allowOrigin(c: HttpContext, origin: string): void {
  c.header('Vary', 'Origin');
  c.header('Access-Control-Allow-Origin', origin);
  c.header('Access-Control-Expose-Headers', '*');
  if (c.req.method !== 'OPTIONS') return;
  c.header('Access-Control-Allow-Methods', 'GET, POST, PATCH, DELETE');
  c.header('Access-Control-Allow-Headers', 'Authorization, *');
  c.header('Access-Control-Max-Age', '600');
}
