import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { AINP_PATH, API_PATH, JWKS_PATH, MCP_PATH } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { randomId } from '../../../protocol/random.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Origins } from '../../core/access/origins.ts';
import type { Metrics } from '../../features/metrics/prometheus.ts';
import { xiaozhiRoutes } from '../../features/xiaozhi/feature.ts';
import { authenticateForMcp } from './credentials.ts';
import { discoveryRoutes } from './discovery.ts';
import { type Exchange, errorResponse, type HttpEnv } from './exchange.ts';
import type { McpEndpoint } from './mcp.ts';
import { monitoringRoutes } from './monitoring.ts';
import { type OAuthParts, oauthRoutes } from './oauth.ts';
import { authorizeRoutes } from './oauth-authorize.ts';
import { pageRoutes } from './pages.ts';
import { type RestParts, restRoutes } from './rest.ts';

/** Answers the hub's HTTP requests. */
export function requestListener(
  parts: RestParts & OAuthParts & { origins: Origins; metrics?: Metrics },
): RequestListener {
  const app = new Hono<HttpEnv>();
  app.use(async (c, next) => {
    c.set('requestId', randomId('req'));
    c.header('Cache-Control', 'no-store');
    c.header('X-Content-Type-Options', 'nosniff');
    const { incoming } = c.env;
    const { headers } = incoming;
    c.set('sender', parts.origins.senderOf(incoming));
    try {
      c.set('origin', parts.origins.check(incoming));
    } catch (error) {
      parts.refusals.note({ address: c.var.sender }, toPublicError(error, parts.log));
      throw error;
    }
    if (headers.origin) allowOrigin(c, headers.origin);
    return c.req.method === 'OPTIONS' ? c.body(null, 204) : next();
  });
  app.get(`${API_PATH}/openapi.json`, async (c) =>
    c.json((await import('./openapi.ts')).openApiDocument(c.var.origin)),
  );
  app.route(API_PATH, restRoutes(parts));
  app.route('/', monitoringRoutes(parts));
  app.route('/', oauthRoutes(parts));
  app.route('/', authorizeRoutes(parts));
  app.route('/', discoveryRoutes(parts));
  app.route('/', xiaozhiRoutes(parts));
  app.route('/', pageRoutes(parts));
  app.get(JWKS_PATH, async (c) => c.json(await parts.auditLog.keys()));
  app.all(`${AINP_PATH}/*`, async (c) =>
    (await import('../../features/ainp-server/ainp-server.ts')).serveAinp(c, parts),
  );

  let mcp: Promise<McpEndpoint> | undefined;
  app.all(MCP_PATH, async (c) => {
    const caller = await authenticateForMcp(c, parts);
    mcp ??= import('./mcp.ts').then(({ McpEndpoint }) => new McpEndpoint(parts));
    return (await mcp).serve(c, caller.id);
  });
  app.notFound((c) => errorResponse(c, new AIPError('not_found', `There is no such route for ${c.req.method}.`)));
  app.onError((error, c) => errorResponse(c, toPublicError(error, parts.log)));
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

/** CORS, for an origin that has passed the check. */
function allowOrigin(c: Exchange, origin: string): void {
  c.header('Vary', 'Origin');
  c.header('Access-Control-Allow-Origin', origin);
  c.header('Access-Control-Expose-Headers', '*');
  if (c.req.method !== 'OPTIONS') return;
  c.header('Access-Control-Allow-Methods', 'GET, POST, PATCH, DELETE');
  c.header('Access-Control-Allow-Headers', 'Authorization, *');
  c.header('Access-Control-Max-Age', '600');
}
