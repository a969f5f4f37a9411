// An HTTP client for the web service behind an agent. Its errors name the cause, and never include the API key.

import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { z } from 'zod';
import { readUpTo } from '../../../protocol/bytes.ts';
import { type Clock, pause } from '../../../protocol/clock.ts';
import { MIB } from '../../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import type { SideEffect } from '../../../protocol/records/agents.ts';
import type { Environment } from '../settings/layer.ts';
import { credentialOf } from './credentials.ts';
import { retryAfterMs, retryDelayMs } from './retries.ts';

const MAX_BODY_BYTES = 64 * MIB;
const MAX_EVENT_CHARS = 8 * MIB;
const MAX_QUOTED_CHARS = 300;

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'its name could not be looked up',
  ECONNRESET: 'the connection was reset',
  UND_ERR_SOCKET: 'the connection was closed',
  UND_ERR_CONNECT_TIMEOUT: 'it did not accept a connection in time',
};

const STATUS_HINTS: Record<number, string> = {
  401: 'Check the key that the agent’s "apiKeyEnv" names.',
  403: 'Check the key that the agent’s "apiKeyEnv" names.',
  404: 'Check the agent’s "url" and "model". The address of a model service usually ends in /v1.',
};

interface HttpClientSettings {
  url: string;
  sideEffect?: SideEffect;
  /** The header that carries the API key. By default the key is sent as a bearer token. */
  keyHeader?: string;
  /** Lowers the size limit of a response body, for a protocol whose responses are small. */
  maxBytes?: number;
  /** Converts a protocol-specific error body to an error. Returns undefined for any other body. */
  explain?(body: unknown): AIPError | undefined;
}

export interface HttpClientOptions {
  clock: Clock;
  /** Where `apiKeyEnv` is looked up. */
  env: Environment;
  /** The W3C trace context of the run on whose behalf the requests are made. */
  traceparent?: string;
}

export class HttpClient {
  readonly #base: URL;
  readonly #clock: Clock;
  readonly #apiKey?: string;
  readonly #headers: Record<string, string>;
  readonly #settings: HttpClientSettings;

  constructor(settings: HttpClientSettings, { clock, env, traceparent }: HttpClientOptions) {
    const { url, keyHeader } = settings;
    const apiKey = credentialOf(settings, env);
    this.#base = new URL(url);
    this.#clock = clock;
    this.#apiKey = apiKey;
    this.#headers = apiKey ? { [keyHeader ?? 'authorization']: keyHeader ? apiKey : `Bearer ${apiKey}` } : {};
    if (traceparent) this.#headers.traceparent = traceparent;
    this.#settings = settings;
  }

  /** Throws unless a GET of this path succeeds. The body is not read. */
  async ping(path: string, signal: AbortSignal): Promise<void> {
    await (await this.get(path, {}, signal)).body?.cancel();
  }

  get(
    path: string,
    query: Record<string, string | undefined>,
    signal: AbortSignal,
    extraHeaders: Record<string, string> = {},
  ): Promise<Response> {
    const url = this.#urlOf(path);
    for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
    return this.#send(url, { headers: { ...this.#headers, ...extraHeaders }, signal }, true);
  }

  post(path: string, body: unknown, signal: AbortSignal, extraHeaders: Record<string, string> = {}): Promise<Response> {
    const isForm = body instanceof FormData;
    const headers = { ...this.#headers, ...extraHeaders, ...(!isForm && { 'content-type': 'application/json' }) };
    const request = { method: 'POST', headers, body: isForm ? body : JSON.stringify(body), signal };
    return this.#send(this.#urlOf(path), request, this.#settings.sideEffect === 'read');
  }

  bytes({ body }: Response): Promise<Uint8Array> {
    return readUpTo(body ?? new Blob().stream(), this.#settings.maxBytes ?? MAX_BODY_BYTES, 'It').catch(
      (error: unknown) => {
        throw this.incompleteResponseError(describeNetworkError(error));
      },
    );
  }

  async json<Schema extends z.ZodType>(response: Response, schema: Schema): Promise<z.output<Schema>> {
    return this.read(await this.#text(response), schema);
  }

  async *events(response: Response): AsyncGenerator<{ event?: string; data: string }> {
    const parser = new EventSourceParserStream({ maxBufferSize: MAX_EVENT_CHARS });
    try {
      for await (const message of decodeBody(response).pipeThrough(parser))
        if (message.data.trim() !== '') yield message;
    } catch (error) {
      throw this.incompleteResponseError(describeNetworkError(error));
    }
  }

  /** Parses one JSON message against a schema. Throws if the message reports an error. */
  read<Schema extends z.ZodType>(text: string, schema: Schema): z.output<Schema> {
    const data = jsonOrNothing(text);
    const explained = this.#settings.explain?.(data);
    if (explained) throw explained;
    if (isRecord(data) && data.error) throw this.fault(`reported an error: ${detailOf(text)}`);
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    throw this.fault('answered in a form that this type of agent does not use', STATUS_HINTS[404]);
  }

  incompleteResponseError(cause = 'the stream ended early'): AIPError {
    return this.fault(`broke off its answer: ${cause}`);
  }

  fault(problem: string, hint?: string): AIPError {
    return new AIPError('agent_failed', `The service at ${this.#base.host} ${this.quote(problem)}.`, { hint });
  }

  /** Prepares text from the service for use in an error message: redacts the API key, and shortens it to one line. */
  quote(text: string): string {
    return oneLine(this.#apiKey ? text.replaceAll(this.#apiKey, '[key]') : text);
  }

  /** Appends `path` to the base URL, unless the base URL already ends with it. */
  #urlOf(path: string): URL {
    const url = new URL(this.#base);
    const base = url.pathname.replace(/\/+$/, '');
    url.pathname = base.endsWith(path) ? base : base + path;
    return url;
  }

  /** Sends a request, retrying where that is safe. Resolves with a 2xx response, and otherwise throws. */
  async #send(url: URL, request: RequestInit & { signal: AbortSignal }, isSafeToRepeat: boolean): Promise<Response> {
    const { signal } = request;
    for (let attempts = 1; ; attempts++) {
      // A redirect would carry the prompt to an address that the owner never approved.
      const outcome: unknown = await fetch(url, { ...request, redirect: 'manual' }).catch((error: unknown) => error);
      if (outcome instanceof Response && outcome.ok) return outcome;
      const fault = await this.#toError(outcome);
      const waitMs = retryDelayMs(outcome, { attempts, isSafeToRepeat, now: this.#clock.now() });
      if (waitMs !== undefined) await pause(this.#clock, waitMs, signal);
      if (waitMs === undefined || signal.aborted) throw fault;
    }
  }

  async #toError(outcome: unknown): Promise<AIPError> {
    if (!(outcome instanceof Response)) return this.fault(`cannot be reached: ${describeNetworkError(outcome)}`);
    const body = await this.#text(outcome).catch(() => '');
    const explained = this.#settings.explain?.(jsonOrNothing(body));
    if (explained) return explained;
    const detail = detailOf(body);
    const fault = this.fault(`answered ${outcome.status}${detail && `: ${detail}`}`, STATUS_HINTS[outcome.status]);
    return AIPError.from({ ...fault.toJSON(), retryAfterMs: retryAfterMs(outcome, this.#clock.now()) });
  }

  async #text(response: Response): Promise<string> {
    return new TextDecoder().decode(await this.bytes(response));
  }
}

/** Collapses text to one line of limited length, with no control characters and no final full stop. */
export const oneLine = (text: string, maxChars = MAX_QUOTED_CHARS) =>
  text
    .replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ')
    .trim()
    .slice(0, maxChars)
    .toWellFormed()
    .replace(/[.\s]+$/, '');

export const isEventStream = (response: Response) => !/\bjson\b|html/.test(response.headers.get('content-type') ?? '');

function decodeBody(response: Response): ReadableStream<string> {
  let bytes = 0;
  const limit = new TransformStream<Uint8Array<ArrayBuffer>, BufferSource>({
    transform(chunk, next) {
      bytes += chunk.length;
      if (bytes > MAX_BODY_BYTES) throw new Error('it is over 64 MiB');
      next.enqueue(chunk);
    },
  });
  return (response.body ?? new Blob().stream()).pipeThrough(limit).pipeThrough(new TextDecoderStream());
}

/** Describes the cause of a network error in plain words. */
export function describeNetworkError(error: unknown): string {
  const inner = error instanceof Error && error.cause ? error.cause : error;
  return NETWORK_FAULTS[systemCodeOf(error) ?? ''] ?? messageOf(inner);
}

/** Extracts the message from an error body, trying the usual fields. Returns an empty string for an HTML page. */
function detailOf(body: string): string {
  const data = jsonOrNothing(body);
  if (!isRecord(data)) return body.trimStart().startsWith('<') ? '' : body.trim();
  const candidates = [isRecord(data.error) ? data.error.message : data.error, data.message, data.detail];
  return candidates.find((candidate) => typeof candidate === 'string') ?? '';
}
