// The hub as an MCP server over Streamable HTTP. It is loaded with the first request that has credentials.

import { createMcpHandler } from '@modelcontextprotocol/server';
import type { Perform } from '../../protocol/awaiting.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { createMcpServer, type McpBackend } from '../../protocol/mcp-tools.ts';
import type { RouteName } from '../../protocol/routes.ts';
import { resultOf } from '../invocations/records.ts';
import type { Parts } from '../parts.ts';
import { presentable } from '../telemetry/faults.ts';
import { type Exchange, readBody } from './exchange.ts';
import { requireOperation } from './operations/index.ts';

/** No state is kept between requests, so each gets a server that acts as its caller. */
export async function serveMcp(c: Exchange, callerId: string, parts: Parts): Promise<Response> {
  const { log } = parts;
  const handler = createMcpHandler(() => createMcpServer(backendFor(callerId, parts)), {
    onerror: (error) => log.debug({ err: error }, 'an MCP request failed'),
    maxRequestBodySize: LIMITS.bodyBytes,
  });
  const hungUp = new AbortController();
  c.env.outgoing.on('close', () => {
    hungUp.abort();
    void handler.close();
  });
  const { url, method } = c.req;
  const body = method === 'POST' ? await readBody(c) : undefined;
  return handler.fetch(new Request(url, { method, headers: c.req.header(), body, signal: hungUp.signal }));
}

function backendFor(callerId: string, parts: Parts): McpBackend {
  // A tool may wait for minutes, so the caller is looked up again for each operation.
  const outcomeOf = async (name: RouteName, params: object) =>
    requireOperation(name).perform(params, { ...parts, caller: await parts.callers.current(callerId), onLink: false });
  // The data takes the same trip through JSON as on any other face.
  const perform: Perform = async (name, params) => JSON.parse(JSON.stringify(await outcomeOf(name, params))).data;
  return {
    clock: parts.clock,
    perform,
    list: outcomeOf,
    present: (error) => presentable(error, parts.log),
    // As on HTTP, a client that hangs up cancels nothing: the reply is still stored in its session.
    async invoke(request) {
      const outcome = await outcomeOf('invoke', request);
      if (!('reply' in outcome)) throw new Error('invoke gave no reply');
      return resultOf(outcome.reply);
    },
  };
}
