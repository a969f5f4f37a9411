// Adapter for AINP services. The service matches a prompt to a capability, the user supplies any missing parameters,
// and the service executes the capability.

import { parse as parseYaml } from 'yaml';
import { z } from 'zod';
import { AINP_PATH, KIB, MIB } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { line } from '../../protocol/fields.ts';
import { type ParameterValues, parameters } from '../../protocol/invoke.ts';
import type { AgentSettings } from '../../protocol/records/agents.ts';
import { decodeText } from '../../protocol/text.ts';
import { HttpClient, type HttpClientOptions, oneLine } from '../base/http-client/http-client.ts';
import { ok, type Verdict } from '../base/telemetry/findings.ts';
import type { Agent, AgentRequest, ConnectedAgent } from '../core/agents/agent.ts';
import type { AgentHost, ConfiguredAgent } from '../core/agents/agent-type.ts';
import type { FollowUp } from '../core/agents/follow-ups.ts';
import { isNeverMind } from './assistant/assistant.ts';
import { type Form, spoken } from './forms/fields.ts';
import { formatResult } from './forms/format-result.ts';
import { ParameterCollector } from './forms/parameter-collector.ts';

/** Below this confidence, the user is asked to confirm the capability that the service matched. */
const SURE_ENOUGH = 0.6;
/** The limit is low because YAML is slow to parse. */
const MAX_MANIFEST_BYTES = 256 * KIB;

const parameter = z.object({
  name: line(128),
  type: z.string().default('string'),
  required: z.boolean().default(false),
  default: z.json().optional(),
  description: z.string().optional(),
  values: z.array(z.coerce.string()).max(1000).optional(),
});
const capability = z.object({
  id: line(128),
  description: z.string().default(''),
  intents: z.array(z.string()).optional(),
  parameters: z.array(parameter).max(64).default([]),
});
const manifest = z.object({
  service: z.object({ name: z.string(), description: z.string().optional() }),
  capabilities: z.array(capability).max(256),
});
const negotiation = z.object({
  match: z
    .object({
      capability_id: z.string(),
      confidence: z.number().default(1),
      missing_params: z.array(z.string()).default([]),
      parameters: parameters.optional(),
    })
    .nullish(),
});
const outcome = z.object({ status: z.string(), result: z.unknown().optional(), explanation: z.string().optional() });
const failed = z.object({ error: z.object({ code: z.string(), message: z.string(), hint: z.string().nullish() }) });

type Capability = z.infer<typeof capability>;
type Intent = { capability: Capability; followUp?: FollowUp<ParameterValues>; missing?: string[] };

const baseUrlOf = ({ url }: AgentSettings<'ainp'>) => url.replace(/\/\.ainp(\/\w*)?$/, '');

export async function probe(
  settings: AgentSettings<'ainp'>,
  http: HttpClientOptions,
  signal: AbortSignal,
): Promise<Verdict> {
  await new HttpClient({ ...settings, url: baseUrlOf(settings) }, http).ping(`${AINP_PATH}/manifest`, signal);
  return ok('It shows its manifest.');
}

export async function connect(
  { id: agent, settings }: ConfiguredAgent<AgentSettings<'ainp'>>,
  host: AgentHost,
  signal: AbortSignal,
): Promise<ConnectedAgent> {
  const url = baseUrlOf(settings);
  const service: HttpClient = new HttpClient({ ...settings, url, maxBytes: 4 * MIB, explain }, host);
  const { service: about, capabilities } = await manifestOf(service, signal);

  function explain(body: unknown): AIPError | undefined {
    const { code, message, hint } = failed.safeParse(body).data?.error ?? {};
    if (message === undefined) return undefined;
    const sentences = [hint, message].flatMap((words) => (words ? `${service.quote(words)}.` : []));
    return new AIPError(
      /INVALID|MISSING|NO_MATCH/.test(code ?? '') ? 'bad_request' : 'agent_failed',
      sentences.join(' '),
    );
  }

  function required(id: string): Capability {
    const found = capabilities.find((each) => each.id === id);
    if (found) return found;
    throw new AIPError('not_found', `The service has no capability ${service.quote(id)}.`);
  }

  async function intentOf(request: AgentRequest, filling: ParameterCollector, signal: AbortSignal): Promise<Intent> {
    if (request.capability !== undefined) return { capability: required(request.capability) };
    const query = { intent: request.prompt, context: request.parameters ?? {} };
    const { match } = await service.json(await service.post(`${AINP_PATH}/query`, query, signal), negotiation);
    const meant = match && required(match.capability_id);
    const question = `Do you mean "${oneLine(meant?.description || spoken(meant?.id ?? ''))}"?`;
    if (!meant || (match.confidence < SURE_ENOUGH && (await filling.choose(question, ['yes', 'no'])) !== 'yes')) {
      throw new AIPError('bad_request', 'The service did not understand. Say it another way.');
    }
    const followUp = { capability: meant.id, values: match.parameters ?? {}, missing: '' };
    return { capability: meant, followUp, missing: match.missing_params };
  }

  const run: Agent = async function* (request, signal) {
    const filling = new ParameterCollector(agent, request, host);
    const asked = await filling.takeFollowUp();
    if (asked && isNeverMind(request.prompt)) return yield { type: 'text_delta', content: 'Okay.' };
    const { capability, followUp, missing } =
      asked && request.capability === undefined
        ? { capability: required(asked.capability), followUp: asked, missing: undefined }
        : await intentOf(request, filling, signal);
    const values = yield* filling.fill(formOf(capability, missing), followUp);
    if (!values) return;

    if (settings.sideEffect !== 'read') await request.beginEffect();
    yield { type: 'tool_call', tool: capability.id, input: values };
    const body = {
      capability_id: capability.id,
      parameters: values,
      trace_id: request.traceId ?? request.invocationId,
    };
    const response = await service.post(`${AINP_PATH}/execute`, body, signal, {
      'idempotency-key': request.invocationId,
    });
    const { status, result, explanation } = await service.json(response, outcome);
    yield { type: 'tool_result', tool: capability.id, output: result };
    if (status !== 'success') throw service.fault(`could not do it: ${explanation ?? status}`);
    yield { type: 'text_delta', content: explanation ?? formatResult(result) };
  };

  const declared = Object.fromEntries(capabilities.map((each) => [each.id, each]));
  return { manifest: { agent: { id: about.name, description: about.description, capabilities: declared } }, run };
}

/** Parses the manifest as YAML, the format that the article describing AINP uses. JSON is a subset, so it parses too. */
async function manifestOf(service: HttpClient, signal: AbortSignal) {
  const bytes = await service.bytes(await service.get(`${AINP_PATH}/manifest`, {}, signal));
  if (bytes.length > MAX_MANIFEST_BYTES) throw service.fault('has a manifest of over 256 KiB');
  let json = '';
  try {
    json = JSON.stringify(parseYaml(decodeText(bytes, 'It'), { logLevel: 'error', maxAliasCount: 10 }) ?? null);
  } catch {
    // `client.read` below reports the empty text, as it does any other invalid manifest.
  }
  return service.read(json, manifest);
}

/** @param missing The parameters that the service reported missing. Those with a default are not asked for. */
function formOf({ id, parameters }: Capability, missing: string[] = []): Form {
  const fields = parameters.map(({ name, type, description, required, values, default: usual }) => ({
    name,
    type,
    description,
    isNeeded: (required || missing.includes(name)) && usual === undefined,
    choices: values,
  }));
  return { id, fields };
}
