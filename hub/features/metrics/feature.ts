import { Hono } from 'hono';
import { AIPError } from '../../../protocol/errors.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { requireScope } from '../../core/access/grants.ts';
import type { Scheduler } from '../../core/invocations/scheduler.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { Authenticator } from '../../gateway/http/authenticator.ts';
import type { HttpEnv } from '../../gateway/http/exchange.ts';
import type { HealthCheck } from '../../gateway/http/health.ts';
import type { Links } from '../../gateway/links/links.ts';

interface MetricsOptions {
  authenticator: Authenticator;
  health: HealthCheck;
  links: Links;
  scheduler: Scheduler;
  settings: Pick<Settings, 'metrics'>;
}

/** Figures for Prometheus, at `/-/metrics`. */
export async function metricsFeature({
  authenticator,
  health,
  links,
  scheduler,
  settings,
}: MetricsOptions): Promise<Feature> {
  const levels = { links: () => links.size, running: () => scheduler.size, isWritable: () => health.isWritable };
  const metrics = settings.metrics.enabled ? (await import('./prometheus.ts')).createMetrics(levels) : undefined;
  const routes = new Hono<HttpEnv>().get('/-/metrics', async (c) => {
    requireScope(await authenticator.authenticate(c), 'monitor');
    if (!metrics) throw new AIPError('not_found', 'Metrics are off.', { hint: 'See the "metrics.enabled" setting.' });
    return c.body(await metrics.scrape(), 200, { 'content-type': metrics.contentType });
  });
  return { routes, hooks: metrics?.hooks };
}
