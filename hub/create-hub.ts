// The hub within another program: `import { createHub } from 'aip-device-hub/hub'`.
import type { z } from 'zod';
import { startHub } from './app/hub.ts';
import { parseSettings } from './base/settings/load.ts';
import type { settingsSchema } from './base/settings/schema.ts';
import type { Health, Hooks } from './base/telemetry/hooks.ts';
import { createLog } from './base/telemetry/log.ts';
import { loadOwnerKey } from './core/access/api-keys.ts';

export type { Health, Hooks } from './base/telemetry/hooks.ts';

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
  const settings = parseSettings([{ values, placeOf: () => 'createHub' }]);
  const { addresses, health, stop } = await startHub({ settings, env, hooks, log: createLog(settings.log.level) });
  return { addresses, ownerKey: loadOwnerKey(settings.data), health, stop };
}
