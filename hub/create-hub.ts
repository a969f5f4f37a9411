// The hub within another program: `import { createHub } from 'aip-device-hub/hub'`.
import type { z } from 'zod';
import { ownerKeyIn } from './access/api-keys.ts';
import { startHub } from './hub.ts';
import { settingsOf } from './settings/load.ts';
import type { settingsSchema } from './settings/schema.ts';
import type { Health, Hooks } from './telemetry/hooks.ts';
import { createLog } from './telemetry/log.ts';

export type { Health, Hooks } from './telemetry/hooks.ts';

/** Any of the hub's settings. No file and no `AIP_*` variable is read. */
export type CreateHubOptions<Span = unknown> = z.input<typeof settingsSchema> & {
  hooks?: Hooks<Span>;
  /** Where `apiKeyEnv` looks. By default `process.env`. */
  env?: Record<string, string | undefined>;
};

export interface EmbeddedHub {
  addresses: { http: string; ws: string; mqtt: string; https?: string; mqtts?: string };
  /** For `new AIPHub({ endpoint: addresses.http, apiKey: ownerKey })`. */
  ownerKey: string;
  health(): Promise<Health>;
  /** Leaves nothing open. */
  stop(): Promise<void>;
}

/** Starts a hub, and resolves once it listens. */
export async function createHub<Span>(options: CreateHubOptions<Span> = {}): Promise<EmbeddedHub> {
  const { hooks, env = process.env, ...values } = options;
  const settings = settingsOf([{ values, placeOf: () => 'createHub' }]);
  const { addresses, health, stop } = await startHub({ settings, env, hooks, log: createLog(settings.log.level) });
  return { addresses, ownerKey: ownerKeyIn(settings.data), health, stop };
}
