// The SDK in Node.
import { type AIPHubOptions, Client } from './client.ts';
import { nodePlatform } from './node-platform.ts';

export * from './exports.ts';
export { fileStorage } from './file-storage.ts';

/** A client of one hub. */
export class AIPHub extends Client {
  constructor(options: AIPHubOptions = {}) {
    super(options, nodePlatform);
  }
}
