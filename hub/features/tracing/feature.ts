import type { Clock } from '../../../protocol/clock.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Feature } from '../../gateway/feature.ts';

interface TracingOptions {
  clock: Clock;
  log: Log;
  env: Environment;
  settings: Pick<Settings, 'tracing'>;
}

/** Sends spans to an OpenTelemetry collector, if the settings name one. */
export async function tracingFeature({ clock, log, env, settings }: TracingOptions): Promise<Feature> {
  const { url, apiKeyEnv } = settings.tracing;
  if (!url) return {};
  const { OtlpExporter } = await import('./otlp.ts');
  const tracing = new OtlpExporter({ url, apiKeyEnv }, { clock, env, log });
  return { hooks: { tracing }, stop: () => tracing.flush() };
}
