// A client for ANIP over HTTP, as version 0.24 of its runtimes implements it.
import { calculateJwkThumbprint, createLocalJWKSet, exportJWK, flattenedVerify } from 'jose';
import { z } from 'zod';
import { MIB } from '../../../protocol/constants.ts';
import type { ParameterValues } from '../../../protocol/invoke.ts';
import type { AgentSettings } from '../../../protocol/records/agents.ts';
import { HttpClient, type HttpClientOptions } from '../../base/http-client/http-client.ts';
import type { Money } from './budget.ts';
import { type Capability, currency, declaration } from './capability.ts';
import { parseRefusal } from './failures.ts';

const DISCOVERY_PATH = '/.well-known/anip';
const MAX_CAPABILITIES = 256;

/** An endpoint must be a path, not a URL, so that no key or token goes to a host that the owner has not configured. */
const path = (defaultPath: string) =>
  z
    .string()
    .regex(/^\/[^/]/)
    .default(defaultPath);
const discovery = z.object({
  anip_discovery: z.object({
    endpoints: z.object({
      manifest: path('/anip/manifest'),
      jwks: path('/.well-known/jwks.json'),
      tokens: path('/anip/tokens'),
      permissions: path('/anip/permissions'),
      invoke: path('/anip/invoke/{capability}'),
      approval_grants: path('/anip/approval_grants'),
    }),
  }),
});
const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string(), use: z.string().optional() })).max(64) });
const manifest = z.object({
  service_identity: z.object({ id: z.string() }).nullish(),
  capabilities: z.record(z.string(), declaration).refine((all) => Object.keys(all).length <= MAX_CAPABILITIES),
});

const restrictions = z.array(
  z.object({ capability: z.string(), reason: z.string(), grantable_by: z.string().nullish() }),
);
const permissions = z.object({ restricted: restrictions.default([]), denied: restrictions.default([]) });
const money = z.object({ currency, amount: z.number().min(0).max(1e9) });
const success = z.object({
  success: z.literal(true),
  invocation_id: z.string().max(128).optional(),
  result: z.unknown(),
  cost_actual: z
    .union([money, z.object({ financial: money }).transform(({ financial }) => financial)])
    .optional()
    .catch(undefined),
});

export type Success = z.infer<typeof success>;
type Endpoints = z.infer<typeof discovery>['anip_discovery']['endpoints'];

export class AnipClient {
  readonly #http: HttpClient;
  readonly #endpoints: Endpoints;

  private constructor(http: HttpClient, endpoints: Endpoints) {
    this.#http = http;
    this.#endpoints = endpoints;
  }

  static async discover(settings: AgentSettings<'anip'>, options: HttpClientOptions, signal: AbortSignal) {
    const url = settings.url.replace(/\/\.well-known\/anip\/?$/, '');
    const explain = (body: unknown) => parseRefusal(body, (words) => http.quote(words));
    // Whether a call is safe to retry depends on its capability, so `sideEffect: 'write'` treats every call as unsafe.
    const http: HttpClient = new HttpClient(
      { ...settings, url, sideEffect: 'write', maxBytes: 4 * MIB, explain },
      options,
    );
    const { endpoints } = (await http.json(await http.get(DISCOVERY_PATH, {}, signal), discovery)).anip_discovery;
    return new AnipClient(http, endpoints);
  }

  /**
   * Fetches and verifies the manifest, and returns it with the thumbprint of the signing key. `expires_at` is ignored,
   * because the Python runtime sets it only once, at startup.
   */
  async manifest(signal: AbortSignal) {
    const http = this.#http;
    const { keys } = await http.json(await http.get(this.#endpoints.jwks, {}, signal), keySet);
    const response = await http.get(this.#endpoints.manifest, {}, signal);
    const body = Buffer.from(await http.bytes(response));
    const [header, , signature] = response.headers.get('x-anip-signature')?.split('.') ?? [];
    if (!signature) throw http.fault('does not sign its manifest');

    const detached = { protected: header, payload: body.toString('base64url'), signature };
    const signingKeys = createLocalJWKSet({ keys: keys.filter(({ use = 'sig' }) => use === 'sig') });
    const { key } = await flattenedVerify(detached, signingKeys).catch(() => {
      throw http.fault('has a manifest that does not match its signature');
    });
    const { service_identity, capabilities } = http.read(body.toString(), manifest);
    const signedBy = await calculateJwkThumbprint(await exportJWK(key));
    return { id: service_identity?.id, signedBy, capabilities: Object.values(capabilities) };
  }

  /**
   * Returns a token limited to this capability. Throws if the service's permissions endpoint says that it is not
   * enough.
   */
  async authorise(capability: Capability, budget: Money | undefined, signal: AbortSignal): Promise<string> {
    const { name, minimum_scope: scope } = capability;
    const limit = budget && { currency: budget.currency, max_amount: budget.amount };
    const token = await this.#issueToken({ capability: name, scope, budget: limit }, signal);
    const { restricted, denied } = await this.#post(this.#endpoints.permissions, {}, permissions, { token, signal });
    const restriction = [...denied, ...restricted].find((each) => each.capability === name);
    if (!restriction) return token;
    const resolution = { action: 'request_broader_scope', grantable_by: restriction.grantable_by };
    throw parseRefusal({ failure: { type: 'restricted', detail: restriction.reason, resolution } }, (words) =>
      this.#http.quote(words),
    );
  }

  invoke(
    { name }: Capability,
    call: { parameters: ParameterValues; client_reference_id: string; approval_grant?: string },
    auth: { token: string; signal: AbortSignal },
  ): Promise<Success> {
    return this.#post(this.#endpoints.invoke.replace('{capability}', name), call, success, auth);
  }

  /** Approves a pending approval request, and returns the id of a grant that is valid for one call. */
  async approve({ name }: Capability, request: string, signal: AbortSignal): Promise<string> {
    const token = await this.#issueToken({ capability: name, scope: [`approver:${name}`] }, signal);
    const body = { approval_request_id: request, grant_type: 'one_time' };
    const grant = z.object({ grant_id: z.string() });
    return (await this.#post(this.#endpoints.approval_grants, body, grant, { token, signal })).grant_id;
  }

  async #issueToken(request: object, signal: AbortSignal): Promise<string> {
    const issued = z.object({ token: z.string().regex(/^[\x21-\x7e]{1,16384}$/) });
    const body = { ...request, subject: 'agent:aip-device-hub', ttl_hours: 1 };
    return (await this.#post(this.#endpoints.tokens, body, issued, { signal })).token;
  }

  async #post<Schema extends z.ZodType>(
    endpoint: string,
    body: object,
    schema: Schema,
    { token, signal }: { token?: string; signal: AbortSignal },
  ): Promise<z.output<Schema>> {
    const http = this.#http;
    const response = await http.post(endpoint, body, signal, token ? { authorization: `Bearer ${token}` } : {});
    return http.json(response, schema);
  }
}
