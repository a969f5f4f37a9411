import { Hono } from 'hono';
import { AIPError } from '../../../protocol/errors.ts';
import { requireScope } from '../../core/access/grants.ts';
import type { Metrics } from '../../features/metrics/prometheus.ts';
import { authenticate } from './credentials.ts';
import type { HttpEnv } from './exchange.ts';
import { healthOf } from './health.ts';
import type { RestParts } from './rest.ts';

export function monitoringRoutes(parts: RestParts & { metrics?: Metrics }): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>();

  app.get('/-/health', async (c) => {
    const isAsker = Boolean(c.req.header('authorization') ?? c.req.header('x-api-key'));
    if (isAsker) requireScope(await authenticate(c, parts), 'monitor');
    const health = await healthOf(parts);
    const { status, storage } = health;
    // The rest would tell a stranger when somebody is at home.
    const shown = isAsker ? health : { status, storage: { type: storage.type, connected: storage.connected } };
    return c.json(shown, status === 'healthy' ? 200 : 503);
  });

  return app.get('/-/metrics', async (c) => {
    const { metrics } = parts;
    requireScope(await authenticate(c, parts), 'monitor');
    if (!metrics) throw new AIPError('not_found', 'Metrics are off.', { hint: 'See the "metrics.enabled" setting.' });
    return c.body(await metrics.scrape(), 200, { 'content-type': metrics.contentType });
  });
}
