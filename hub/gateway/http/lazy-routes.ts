// Routes whose code is large, and so is loaded with their first request.

import { Hono } from 'hono';
import { API_PATH, MCP_PATH } from '../../../protocol/constants.ts';
import type { OperationTable } from '../operations/table.ts';
import type { Authenticator } from './authenticator.ts';
import type { HttpEnv } from './context.ts';
import type { McpEndpoint, McpOptions } from './mcp.ts';

export function openApiRoutes(operations: OperationTable): Hono<HttpEnv> {
  return new Hono<HttpEnv>().get(`${API_PATH}/openapi.json`, async (c) => {
    const { openApiDocument } = await import('./openapi.ts');
    return c.json(openApiDocument(operations.list(), c.var.origin));
  });
}

/** Only a request with valid credentials makes the hub load the MCP SDK. */
export function mcpRoutes(authenticator: Authenticator, options: McpOptions): Hono<HttpEnv> {
  let endpoint: Promise<McpEndpoint> | undefined;
  return new Hono<HttpEnv>().all(MCP_PATH, async (c) => {
    const caller = await authenticator.authenticateForMcp(c);
    endpoint ??= import('./mcp.ts').then(({ McpEndpoint }) => new McpEndpoint(options));
    return (await endpoint).serve(c, caller.id);
  });
}
