import { serveStdio } from '@modelcontextprotocol/server/stdio';
import type { Command } from 'commander';
import { systemClock } from '../../protocol/clock.ts';
import { asAIPError } from '../../protocol/errors.ts';
import { createMcpServer, type McpBackend } from '../../protocol/mcp-tools.ts';
import { createClientContext } from '../sdk/client-context.ts';
import { AIPHub } from '../sdk/node.ts';
import { nodePlatform } from '../sdk/node-platform.ts';
import { withRestartRetry } from '../sdk/resources.ts';
import { optionsFor, type TargetFlags, targetOf, withTargetFlags } from './target.ts';

export function define(mcp: Command): void {
  withTargetFlags(mcp)
    .description("Offers the hub's MCP tools on standard input and output, for Claude Desktop and other local clients.")
    .action((flags: TargetFlags) => {
      serveStdio(() => createMcpServer(backendFor(flags)));
      // The MCP client has disconnected, so exit even if calls to the hub are still waiting.
      process.stdin.on('end', () => setTimeout(() => process.exit(), 1000).unref());
    });
}

/**
 * Locates the hub again for each call, because a desktop client starts its servers at login, perhaps before the hub is
 * up.
 */
function backendFor(flags: TargetFlags): McpBackend {
  const options = () => optionsFor(targetOf(flags));
  const http = () => createClientContext(options(), nodePlatform).http;
  return {
    clock: systemClock,
    perform: withRestartRetry(async (name, params) => http().call(name, params)),
    list: async (name, params) => http().page(name, params),
    toPublicError: asAIPError,
    async invoke(request, signal) {
      const hub = new AIPHub(options());
      try {
        await hub.connect();
        return await hub.invoke({ ...request, signal, stream: false });
      } finally {
        hub.close();
      }
    },
  };
}
