import { z } from 'zod';
import { credential, serviceUrl } from '../../../protocol/records/agents.ts';
import { group } from './group.ts';

export const telemetrySettings = {
  log: group({
    level: z
      .enum(['debug', 'info', 'warn', 'error', 'silent'])
      .default('info')
      .describe('The least that is logged. `debug` may quote a prompt.'),
  }),
  metrics: group({ enabled: z.boolean().default(true).describe('Count for Prometheus, and serve `/-/metrics`.') }),
  tracing: group({
    url: serviceUrl.optional().describe('An OpenTelemetry collector that takes OTLP over HTTP, usually on port 4318.'),
    apiKeyEnv: credential.apiKeyEnv.describe('The variable that holds a bearer token for it.'),
  }),
};
