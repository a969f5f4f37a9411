// The hub as an MCP server over Streamable HTTP. It is loaded with the first request that has credentials.

import { createMcpHandler } from '@modelcontextprotocol/server';
import { z } from 'zod';
import type { Perform } from '../../../protocol/await-answer.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { LIMITS } from '../../../protocol/constants.ts';
import { jsonOrNothing } from '../../../protocol/json.ts';
import { createMcpServer, type McpBackend } from '../../../protocol/mcp-tools.ts';
import { randomText } from '../../../protocol/random.ts';
import type { RouteName } from '../../../protocol/routes.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Callers } from '../../core/access/callers.ts';
import type { OperationTable } from '../operations/table.ts';
import { type Exchange, readBody } from './exchange.ts';

const SESSION_HEADER = 'mcp-session-id';

const requestId = z.union([z.string(), z.number()]).optional();
const envelope = z.object({ id: requestId, method: z.string(), params: z.object({ requestId }).optional() });

export interface McpOptions {
  clock: Clock;
  log: Log;
  callers: Callers;
  operations: OperationTable;
}

/** Each request gets a server of its own, which acts as its caller. */
export class McpEndpoint {
  readonly #options: McpOptions;
  /** Up to the 2025 revisions, a client cancels a call by another request, so calls must be found again by their ids. */
  readonly #calls = new Map<string, AbortController>();

  constructor(options: McpOptions) {
    this.#options = options;
  }

  async serve(c: Exchange, callerId: string): Promise<Response> {
    const { url, method } = c.req;
    const body = method === 'POST' ? await readBody(c) : undefined;
    // What is malformed is left for the SDK to refuse in MCP's own terms.
    const message = body && envelope.safeParse(jsonOrNothing(body)).data;
    const keyOf = (id?: string | number) => JSON.stringify([callerId, c.req.header(SESSION_HEADER), id]);
    // The session id holds no state. It only tells apart the request ids of clients that share a key.
    if (message?.method === 'initialize') c.header(SESSION_HEADER, randomText(20));
    if (message?.method === 'notifications/cancelled') this.#calls.get(keyOf(message.params?.requestId))?.abort();

    const handler = createMcpHandler(() => createMcpServer(backendFor(callerId, this.#options)), {
      onerror: (error) => this.#options.log.debug({ err: error }, 'an MCP request failed'),
      maxRequestBodySize: LIMITS.bodyBytes,
    });
    const over = new AbortController();
    const key = keyOf(message?.id);
    if (message?.method === 'tools/call') this.#calls.set(key, over);
    over.signal.addEventListener('abort', () => {
      if (this.#calls.get(key) === over) this.#calls.delete(key);
      void handler.close();
    });
    c.env.outgoing.on('close', () => over.abort());

    const response = await handler.fetch(
      new Request(url, { method, headers: c.req.header(), body, signal: over.signal }),
    );
    return c.newResponse(response.body, response);
  }
}

function backendFor(callerId: string, { clock, log, callers, operations }: McpOptions): McpBackend {
  // A tool may wait for minutes, so the caller is looked up again for each operation.
  const call = async () => ({ caller: await callers.current(callerId), onLink: false });
  const outcomeOf = async (name: RouteName, params: object) => operations.require(name).perform(params, await call());
  // The data takes the same trip through JSON as on any other transport.
  const perform: Perform = async (name, params) => JSON.parse(JSON.stringify(await outcomeOf(name, params))).data;
  return {
    clock,
    perform,
    list: outcomeOf,
    toPublicError: (error) => toPublicError(error, log),
    invoke: async (request) => operations.invokeAndWait(request, await call()),
  };
}
