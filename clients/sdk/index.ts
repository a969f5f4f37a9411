// The SDK in a browser.
import { browserPlatform } from './browser-platform.ts';
import { Client } from './client.ts';
import type { AIPHubOptions } from './options.ts';

export { browserStorage } from './browser-platform.ts';
export * from './exports.ts';

/** A client of one hub. */
export class AIPHub extends Client {
  constructor(options: AIPHubOptions = {}) {
    super(options, browserPlatform);
  }
}
