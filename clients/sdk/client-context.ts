import { type Clock, systemClock } from '../../protocol/clock.ts';
import { Http } from './http.ts';
import { Identity } from './identity.ts';
import { type AIPHubOptions, endpointOf, type Transport } from './options.ts';
import type { Platform } from './platform.ts';

/** The address, credentials and transports with which one caller talks to one hub. */
export interface ClientContext {
  endpoint: URL;
  platform: Platform;
  identity: Identity;
  http: Http;
  clock: Clock;
  transport: Transport;
}

export function createClientContext(options: Omit<AIPHubOptions, 'speaker'>, platform: Platform): ClientContext {
  const { apiKey, transport = 'auto' } = options;
  const endpoint = endpointOf(options.endpoint);
  const identity = new Identity({
    apiKey,
    clock: systemClock,
    storage: options.storage ?? platform.storageFor(endpoint),
  });
  return { endpoint, platform, identity, http: new Http({ endpoint, identity }), clock: systemClock, transport };
}
