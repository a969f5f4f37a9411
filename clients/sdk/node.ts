// The SDK in Node.
import { Client } from './client.ts';
import { nodePlatform } from './node-platform.ts';
import type { AIPHubOptions } from './options.ts';

export * from './exports.ts';
export { fileStorage } from './file-storage.ts';
export { type AgentCall, type AgentHandler, type ServeAgentOptions, serveAgent } from './serve-agent.ts';

/** A client of one hub. */
export class AIPHub extends Client {
  constructor(options: AIPHubOptions = {}) {
    super(options, nodePlatform);
  }
}
