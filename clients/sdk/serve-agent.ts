import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { readUpTo } from '../../protocol/bytes.ts';
import { AGENT_PATHS, AIP_VERSION, LIMITS, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, asAIPError, ERRORS, type Failure } from '../../protocol/errors.ts';
import type { InvokeResult } from '../../protocol/invoke.ts';
import { isRecord, readJson } from '../../protocol/json.ts';
import { randomId } from '../../protocol/random.ts';
import type { Block } from '../../protocol/records/blocks.ts';
import type { Delegation } from '../../protocol/records/mesh.ts';

const KEEP_ALIVE_MS = 15 * SECOND_MS;
const LOOPBACK = '127.0.0.1';

export interface ServeAgentOptions {
  id: string;
  name?: string;
  description?: string;
  /** The version is part of the manifest, so a new version needs the owner's approval. */
  version?: string;
  capabilities?: string[];
  /** The domains under which discovery finds the agent. */
  domains?: string[];
  /** By default, any free port. */
  port?: number;
  /** By default loopback. */
  host?: string;
  /** If set, the hub must send this key as a bearer token. */
  apiKey?: string;
}

export interface AgentCall {
  prompt: string;
  /** The blocks that the hub has chosen, oldest first. */
  context: Block[];
  /** The same for every request of one session. */
  conversation?: string;
  traceId?: string;
  /** The W3C header, if the request is traced. */
  traceparent?: string;
  /** Aborts when the request is cancelled. */
  signal: AbortSignal;
  /** Asks the hub to delegate a task to another agent, within the trust that the owner has given this agent. */
  delegate(delegation: Delegation): Promise<InvokeResult>;
}

/** Returns the answer, whole or in chunks. If the handler throws, the error's message is shown to the caller. */
export type AgentHandler = (call: AgentCall) => string | Promise<string> | AsyncIterable<string>;

type Outcome = { data?: InvokeResult; error?: Failure };
/** For each delegation in flight, by ticket, the function that settles it. */
type PendingDelegations = Map<string, (outcome: Outcome) => void>;

/** Serves an agent at AIP's well-known addresses, for a hub to add with the type `aip`. */
export async function serveAgent(
  options: ServeAgentOptions,
  handler: AgentHandler,
): Promise<{ url: string; close(): Promise<void> }> {
  const { port = 0, host = LOOPBACK } = options;
  const delegations: PendingDelegations = new Map();
  const server = createServer((request, response) => {
    route(request, response, { options, handler, delegations }).catch((thrown: unknown) => {
      const error = asAIPError(thrown, 'agent_failed');
      if (response.headersSent) response.end(sse('error', error.toJSON()));
      else sendJson(response, ERRORS[error.code].status, { error });
    });
  });
  await once(server.listen(port, host), 'listening');
  const address = server.address();
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${typeof address === 'object' ? address?.port : port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function route(
  request: IncomingMessage,
  response: ServerResponse,
  {
    options,
    handler,
    delegations,
  }: { options: ServeAgentOptions; handler: AgentHandler; delegations: PendingDelegations },
) {
  // Refuse web pages. A browser sends `Origin` with every POST.
  if (request.headers.origin) throw new AIPError('forbidden', 'Web pages may not call this agent.');
  if (options.apiKey && !isSameSecret(request.headers.authorization ?? '', `Bearer ${options.apiKey}`)) {
    throw new AIPError('unauthorized', 'This agent needs its key.');
  }
  const target = `${request.method} ${request.url?.split('?')[0]}`;
  if (target === `GET ${AGENT_PATHS.manifest}`) return sendJson(response, 200, manifestOf(options));
  if (target === `POST ${AGENT_PATHS.delegated}`) {
    const { ticket, ...outcome } = await readRequest(request);
    delegations.get(String(ticket))?.(outcome);
    return sendJson(response, 200, {});
  }
  if (target !== `POST ${AGENT_PATHS.invoke}`) throw new AIPError('not_found', 'There is no such route.');

  const { prompt, context, conversation, traceId, stream } = await readRequest(request);
  if (typeof prompt !== 'string') throw new AIPError('bad_request', '"prompt" is required.');
  const disconnected = new AbortController();
  response.on('close', () => response.writableFinished || disconnected.abort());
  const id = randomId('inv');
  if (stream) beginEvents(response, { invocationId: id, agent: options.id });

  const blocks = isRecord(context) && Array.isArray(context.blocks) ? context.blocks : [];
  const call = {
    prompt,
    context: blocks,
    conversation: typeof conversation === 'string' ? conversation : undefined,
    traceId: typeof traceId === 'string' ? traceId : undefined,
    traceparent: request.headers.traceparent?.toString(),
    signal: disconnected.signal,
    delegate: (delegation: Delegation) => delegate(delegation, response, delegations),
  };
  const answer = await handler(call);
  let output = '';
  for await (const content of typeof answer === 'string' ? [answer] : answer) {
    if (disconnected.signal.aborted) return;
    output += content;
    if (stream) response.write(sse('text_delta', { content }));
  }
  if (stream) response.end(sse('complete', { output }));
  else sendJson(response, 200, { data: { id, status: 'completed', agent: options.id, output } });
}

/** Sends the delegation as an event in the streamed answer. The hub posts the outcome to `AGENT_PATHS.delegated`. */
function delegate(
  delegation: Delegation,
  response: ServerResponse,
  delegations: PendingDelegations,
): Promise<InvokeResult> {
  const ticket = randomId('del');
  return new Promise((resolve, reject) => {
    if (!response.headersSent || response.closed || response.writableEnded) {
      throw new AIPError('unavailable', 'Only an agent that is streaming its answer to a hub can delegate.');
    }
    const giveUp = () => settle({});
    function settle({ data, error }: Outcome): void {
      delegations.delete(ticket);
      response.off('close', giveUp);
      if (data) resolve(data);
      else reject(error ? AIPError.from(error) : new AIPError('cancelled', 'The request has ended.'));
    }
    delegations.set(ticket, settle);
    response
      .setMaxListeners(0)
      .on('close', giveUp)
      .write(sse('delegate', { ...delegation, ticket }));
  });
}

function manifestOf({
  id,
  name = id,
  description,
  domains,
  version = '1',
  capabilities = ['chat'],
}: ServeAgentOptions) {
  const declared = Object.fromEntries(capabilities.map((capability) => [capability, true]));
  const { invoke } = AGENT_PATHS;
  return {
    aip_version: AIP_VERSION,
    agent: { id, name, description, domains, version, capabilities: declared, invoke, stream: invoke },
  };
}

async function readRequest(request: IncomingMessage): Promise<Record<string, unknown>> {
  const body = readJson(await readUpTo(request, LIMITS.bodyBytes, 'The body'), 'bad_request');
  return isRecord(body) ? body : {};
}

function beginEvents(response: ServerResponse, start: object): void {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).write(sse('start', start));
  const keepAlive = setInterval(() => response.writableEnded || response.write(':\n\n'), KEEP_ALIVE_MS);
  response.on('close', () => clearInterval(keepAlive));
}

const sse = (event: string, data: object) => `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;

function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

const digest = (text: string) => createHash('sha256').update(text).digest();
const isSameSecret = (a: string, b: string) => timingSafeEqual(digest(a), digest(b));
