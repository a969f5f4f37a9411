// Adapter for agents served at AIP's well-known paths: by the SDK's `serveAgent`, another hub, or a third party.

import { z } from 'zod';
import { AGENT_PATHS, KIB } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { count } from '../../protocol/fields.ts';
import { parse } from '../../protocol/parse.ts';
import type { AgentSettings } from '../../protocol/records/agents.ts';
import { delegation } from '../../protocol/records/mesh.ts';
import { HttpClient, type HttpClientOptions, isEventStream } from '../base/http-client/http-client.ts';
import { ok, type Verdict } from '../base/telemetry/findings.ts';
import type { Agent, AgentEvent, AgentRequest, ConnectedAgent } from '../core/agents/agent.ts';
import type { AgentHost, ConfiguredAgent } from '../core/agents/agent-type.ts';
import { resultOf } from '../core/deliveries/stream.ts';

const MAX_MANIFEST_CHARS = 256 * KIB;

const manifestShape = z.looseObject({ agent: z.looseObject({ id: z.string(), stream: z.unknown().optional() }) });
const result = z.object({
  output: z.string().optional(),
  expectsReply: z.boolean().optional(),
  usage: z.object({ inputTokens: count, outputTokens: count }).optional().catch(undefined),
});
const whole = result.required({ output: true });
const step = result.extend({
  type: z.string().optional(),
  content: z.string().default(''),
  message: z.string().optional(),
  tool: z.string().optional(),
  input: z.unknown().optional(),
  output: z.unknown().optional(),
});

/** The agent's request to delegate a task. The agent chooses `ticket`, to match the outcome to this request. */
const asked = z.looseObject({ ticket: z.string().max(128) });
type Asked = z.infer<typeof asked>;

export async function connect(
  { settings }: ConfiguredAgent<AgentSettings<'aip'>>,
  host: AgentHost,
  signal: AbortSignal,
): Promise<ConnectedAgent> {
  const url = new URL(settings.url);
  url.pathname = url.pathname.replace(/\/\.well-known\/aip\/.*/, '');
  const service = new HttpClient({ ...settings, url: url.href }, host);
  const shown = await service.json(
    await service.get(AGENT_PATHS.manifest, { agent: settings.agent }, signal),
    manifestShape,
  );
  if (JSON.stringify(shown).length > MAX_MANIFEST_CHARS) throw service.fault('has a manifest of over 256 KiB');
  // Drop the hash that the agent reports, which proves nothing. The hub hashes the manifest itself.
  const { manifest_hash, ...agent } = shown.agent;

  const run: Agent = async function* (request, signal) {
    const { invocationId, prompt, capability, parameters, session, context, traceId } = request;
    const body = {
      agent: settings.agent,
      prompt,
      capability,
      parameters,
      // Send the configured remote session. A local session id is unknown to the remote agent, and on another hub it
      // could name a different session.
      session: settings.session,
      conversation: session,
      context: { blocks: await context.blocks() },
      stream: agent.stream !== false,
      traceId,
    };
    const headers = { 'idempotency-key': invocationId, ...(settings.agent && { 'x-aip-agent': settings.agent }) };
    const response = await service.post(AGENT_PATHS.invoke, body, signal, headers);
    if (isEventStream(response))
      return yield* follow(response, service, (data) => void answer(data, request, service, signal));
    yield* finish(
      await service.json(response, z.union([z.object({ data: whole }).transform(({ data }) => data), whole])),
      '',
    );
  };
  return { manifest: { ...shown, agent }, run };
}

export async function probe(
  settings: AgentSettings<'aip'>,
  http: HttpClientOptions,
  signal: AbortSignal,
): Promise<Verdict> {
  await new HttpClient({ ...settings, url: settings.url.replace(/\/\.well-known\/aip\/.*/, '') }, http).ping(
    AGENT_PATHS.manifest,
    signal,
  );
  return ok('It shows its manifest.');
}

async function* follow(
  response: Response,
  service: HttpClient,
  onDelegate: (asked: Asked) => void,
): AsyncGenerator<AgentEvent> {
  let said = '';
  for await (const { event, data } of service.events(response)) {
    const { type = event, content, message, tool, input, output } = service.read(data, step);
    if (type === 'text_delta') said += content;
    if (type === 'text_delta' || type === 'thinking') yield { type, content };
    else if (type === 'tool_call') yield { type, tool, input };
    else if (type === 'tool_result') yield { type, tool, output };
    else if (type === 'delegate') onDelegate(service.read(data, asked));
    else if (type === 'error') throw service.fault(`reported an error: ${message ?? 'it gave no reason'}`);
    else if (type === 'complete') return yield* finish(service.read(data, result), said);
  }
  throw service.cutShort();
}

/**
 * Runs a delegation that the agent requested in its response stream, and posts the outcome back. The agent therefore
 * needs neither a key for the hub nor a route to it.
 */
async function answer({ ticket, ...task }: Asked, request: AgentRequest, service: HttpClient, signal: AbortSignal) {
  let outcome: object;
  try {
    outcome = { data: await resultOf(await request.delegate(parse(delegation, task))) };
  } catch (error) {
    outcome = { error: error instanceof AIPError ? error : new AIPError('internal', 'The hub could not delegate.') };
  }
  // A failed post is ignored: the agent then waits until its time limit.
  await service
    .post(AGENT_PATHS.delegated, { ticket, ...outcome }, signal)
    .then(({ body }) => body?.cancel())
    .catch(() => {});
}

/** Yields the part of the final output that has not been streamed yet, then the usage and the conclusion. */
function* finish({ output = '', expectsReply, usage }: z.infer<typeof result>, said: string): Generator<AgentEvent> {
  if (output.startsWith(said)) yield { type: 'text_delta', content: output.slice(said.length) };
  if (usage) yield { type: 'usage', ...usage };
  yield { type: 'conclusion', conclude: async () => ({ text: '', expectsReply }) };
}
