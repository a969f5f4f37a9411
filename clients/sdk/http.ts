import { EventSourceParserStream } from 'eventsource-parser/stream';
import { API_PATH, MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError, type Failure } from '../../protocol/errors.ts';
import type { StreamEvent } from '../../protocol/frames.ts';
import type { Page } from '../../protocol/records/pages.ts';
import { ROUTES, type RouteName } from '../../protocol/routes.ts';
import { Unreachable } from './backoff.ts';
import type { Identity } from './identity.ts';

/** The hub writes to a stream at least every 15 s, so one that is silent for this long is dead. */
const IDLE_TIMEOUT_MS = MINUTE_MS;

/** These operations may wait for a model, or carry a large file. */
const SLOW_OPERATIONS: RouteName[] = [
  'sessions.compact',
  'sessions.export',
  'sessions.import',
  'mesh.delegate',
  'audit.verify',
];
const SLOW_TIMEOUT_MS = 10 * MINUTE_MS;

/** A client of the hub's HTTP API. */
export class Http {
  readonly #endpoint: URL;
  readonly #identity: Identity;
  #nonce?: string;

  constructor({ endpoint, identity }: { endpoint: URL; identity: Identity }) {
    this.#endpoint = endpoint;
    this.#identity = identity;
  }

  /** Calls an operation and returns its data. The data is not validated against `Data`. */
  async call<Data>(name: RouteName, params: object = {}): Promise<Data> {
    return (await this.#json<{ data: Data }>(await this.#perform(name, params))).data;
  }

  /** Performs an operation whose body is a file. */
  async upload<Data>(name: RouteName, params: object, file: BodyInit): Promise<Data> {
    return (await this.#json<{ data: Data }>(await this.#perform(name, params, { file }))).data;
  }

  async page<Item>(name: RouteName, params: object): Promise<Page<Item>> {
    return this.#json(await this.#perform(name, params));
  }

  /** Sends an invoke request, and yields the reply's server-sent events until the response ends, complete or not. */
  async *events(request: object, signal: AbortSignal): AsyncGenerator<StreamEvent> {
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    let watchdog = setTimeout(abort, IDLE_TIMEOUT_MS);
    const watch = new TransformStream<string, string>({
      transform(text, next) {
        clearTimeout(watchdog);
        watchdog = setTimeout(abort, IDLE_TIMEOUT_MS);
        next.enqueue(text);
      },
    });
    signal.addEventListener('abort', abort);
    try {
      const { body } = await this.#perform('invoke', { ...request, stream: true }, { signal: attempt.signal });
      const messages = body
        ?.pipeThrough(new TextDecoderStream())
        .pipeThrough(watch)
        .pipeThrough(new EventSourceParserStream());
      // Safari cannot iterate over a stream.
      const reader = messages?.getReader();
      for (let next = await reader?.read(); next?.value; next = await reader?.read()) yield JSON.parse(next.value.data);
    } catch (error) {
      throw error instanceof AIPError ? error : new Unreachable(this.#endpoint, error);
    } finally {
      clearTimeout(watchdog);
      signal.removeEventListener('abort', abort);
      abort();
    }
  }

  /** Posts a form to an OAuth endpoint, with a DPoP proof. OAuth errors are returned, not thrown. */
  async form<Data>(path: string, fields: Record<string, string>): Promise<Data> {
    return this.#json(
      await this.#fetchWithProof(new URL(path, this.#endpoint), { method: 'POST', body: new URLSearchParams(fields) }),
    );
  }

  async #perform(
    name: RouteName,
    params: object,
    { file, ...given }: { signal?: AbortSignal; file?: BodyInit } = {},
  ): Promise<Response> {
    const signal = given.signal ?? (SLOW_OPERATIONS.includes(name) ? AbortSignal.timeout(SLOW_TIMEOUT_MS) : undefined);
    const { method, path } = ROUTES[name];
    const rest = new Map(Object.entries(params).filter(([, value]) => value !== undefined));
    const filled = path.replace(/:(\w+)/g, (_, key: string) => {
      const value = String(rest.get(key) ?? '');
      // URL normalisation would remove an empty, "." or ".." segment, and the request would reach another route.
      if (/^\.{0,2}$/.test(value)) throw new AIPError('bad_request', `"${key}" is required.`);
      rest.delete(key);
      return encodeURIComponent(value.toWellFormed());
    });
    const url = new URL(API_PATH + filled, this.#endpoint);
    if (method === 'GET' || file !== undefined)
      for (const [key, value] of rest) url.searchParams.set(key, String(value));
    const body = method === 'GET' ? undefined : (file ?? JSON.stringify(Object.fromEntries(rest)));

    const { apiKey } = this.#identity;
    const token = apiKey ? undefined : await this.#identity.token();
    const headers = { authorization: token ? `DPoP ${token}` : `Bearer ${apiKey}`, 'content-type': 'application/json' };
    const request = { method, body, headers, signal };
    const response = await (token ? this.#fetchWithProof(url, request, token) : this.#fetch(url, request));
    if (response.ok) return response;
    const { error } = await this.#json<{ error?: Failure }>(response);
    throw error?.code ? AIPError.from(error) : this.#notTheHub(response);
  }

  /**
   * Fetches with a DPoP proof. A refusal that offers a new nonce was most likely caused by a missing or stale nonce,
   * and had no effect, so the request is retried once.
   */
  async #fetchWithProof(url: URL, request: RequestInit & { method: string }, token?: string): Promise<Response> {
    for (let isRetry = false; ; isRetry = true) {
      const nonce = this.#nonce;
      const dpop = await this.#identity.prove({ method: request.method, url: url.href, token, nonce });
      const response = await this.#fetch(url, { ...request, headers: { ...request.headers, dpop } });
      const offered = response.headers.get('dpop-nonce') ?? nonce;
      this.#nonce = offered;
      const isRefused = response.status === (token ? 401 : 400);
      if (isRetry || !isRefused || offered === nonce) return response;
      await response.body?.cancel();
    }
  }

  #fetch(url: URL, { signal, ...request }: RequestInit): Promise<Response> {
    return fetch(url, { ...request, redirect: 'error', signal: signal ?? AbortSignal.timeout(IDLE_TIMEOUT_MS) }).catch(
      (error: unknown) => {
        throw new Unreachable(this.#endpoint, error);
      },
    );
  }

  #json<Body>(response: Response): Promise<Body> {
    return response.json().catch(() => {
      throw this.#notTheHub(response);
    });
  }

  /**
   * The error for a response that is not the hub's. A 5xx counts as unreachable: a proxy sends one when the hub is
   * down.
   */
  #notTheHub({ status }: Response): AIPError {
    if (status >= 500) return new Unreachable(this.#endpoint);
    return new AIPError('unavailable', `What answers at ${this.#endpoint.origin} is not a hub (HTTP ${status}).`, {
      retry: false,
    });
  }
}
