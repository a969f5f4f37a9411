import { Hono } from 'hono';
import { AIPError } from '../../../protocol/errors.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { requireScope } from '../../core/access/grants.ts';
import type { Scheduler } from '../../core/invocations/scheduler.ts';
import type { Feature } from '../../gateway/feature.ts';
import type { Authenticator } from '../../gateway/http/authenticator.ts';
import type { HttpEnv } from '../../gateway/http/context.ts';
import type { HealthCheck } from '../../gateway/http/health.ts';
import type { Links } from '../../gateway/links/links.ts';
import type { Exporter } from './prometheus.ts';
import { Tally } from './tally.ts';

interface MetricsOptions {
  authenticator: Authenticator;
  health: HealthCheck;
  links: Links;
  scheduler: Scheduler;
  settings: Pick<Settings, 'metrics'>;
}

/** Figures for Prometheus, at `/-/metrics`. */
export function metricsFeature({ authenticator, health, links, scheduler, settings }: MetricsOptions): Feature {
  const gauges = { links: () => links.size, running: () => scheduler.size, isWritable: () => health.isWritable };
  const tally = settings.metrics.enabled ? new Tally() : undefined;
  let exporter: Promise<Exporter> | undefined;
  const routes = new Hono<HttpEnv>().get('/-/metrics', async (c) => {
    requireScope(await authenticator.authenticate(c), 'monitor');
    if (!tally) throw new AIPError('not_found', 'Metrics are off.', { hint: 'See the "metrics.enabled" setting.' });
    exporter ??= import('./prometheus.ts').then(({ createExporter }) => createExporter(tally, gauges));
    const { scrape, contentType } = await exporter;
    return c.body(await scrape(), 200, { 'content-type': contentType });
  });
  return { routes, hooks: tally && { metrics: tally.hooks } };
}
