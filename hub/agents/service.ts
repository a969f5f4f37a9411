// Requests to the web service behind an agent, with errors that name the cause and never a key.
import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { z } from 'zod';
import { MIB } from '../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../protocol/errors.ts';
import { isRecord } from '../../protocol/json.ts';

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

export class Service {
  readonly #base: URL;
  readonly #headers: Record<string, string>;
  readonly #apiKey?: string;

  constructor({ url, headers, apiKey }: { url: string; headers?: Record<string, string>; apiKey?: string }) {
    this.#base = new URL(url);
    this.#headers = headers ?? (apiKey ? { authorization: `Bearer ${apiKey}` } : {});
    this.#apiKey = apiKey;
  }

  /** Posts JSON to a path below the base address, which may already end in that path. Resolves only on success. */
  async post(path: string, body: unknown, signal: AbortSignal): Promise<Response> {
    const url = new URL(this.#base);
    const base = url.pathname.replace(/\/+$/, '');
    url.pathname = base.endsWith(path) ? base : base + path;
    const headers = { ...this.#headers, 'content-type': 'application/json' };
    // A redirect would carry the prompt to an address that the owner never approved.
    const request = { method: 'POST', headers, body: JSON.stringify(body), redirect: 'manual', signal } as const;
    const response = await fetch(url, request).catch((error: unknown) => {
      throw this.fault(`cannot be reached: ${causeOf(error)}`);
    });
    if (response.ok) return response;
    const detail = await this.#text(response).then(detailOf, () => '');
    throw this.fault(`answered ${response.status}${detail && `: ${detail}`}`, STATUS_HINTS[response.status]);
  }

  async json<Schema extends z.ZodType>(response: Response, schema: Schema): Promise<z.output<Schema>> {
    return this.read(await this.#text(response), schema);
  }

  async *events(response: Response): AsyncGenerator<{ event?: string; data: string }> {
    const parser = new EventSourceParserStream({ maxBufferSize: MAX_EVENT_CHARS });
    try {
      yield* decoded(response).pipeThrough(parser);
    } catch (error) {
      throw this.cutShort(causeOf(error));
    }
  }

  /** Reads one JSON message. One that reports an error throws it. */
  read<Schema extends z.ZodType>(text: string, schema: Schema): z.output<Schema> {
    const data = jsonOrNothing(text);
    if (isRecord(data) && data.error) throw this.fault(`reported an error: ${detailOf(text)}`);
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    throw this.fault('answered in a form that this type of agent does not use', STATUS_HINTS[404]);
  }

  cutShort(cause = 'the stream ended early'): AIPError {
    return this.fault(`broke off its answer: ${cause}`);
  }

  fault(what: string, hint?: string): AIPError {
    const safe = this.#apiKey ? what.replaceAll(this.#apiKey, '[key]') : what;
    const brief = safe
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .slice(0, MAX_QUOTED_CHARS)
      .replace(/[.\s]+$/, '');
    return new AIPError('agent_failed', `The service at ${this.#base.host} ${brief}.`, { hint });
  }

  async #text(response: Response): Promise<string> {
    let text = '';
    try {
      for await (const piece of decoded(response)) text += piece;
    } catch (error) {
      throw this.cutShort(causeOf(error));
    }
    return text;
  }
}

export const isEventStream = (response: Response) => !/\bjson\b|html/.test(response.headers.get('content-type') ?? '');

function decoded(response: Response): ReadableStream<string> {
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

function causeOf(error: unknown): string {
  const inner = error instanceof Error && error.cause ? error.cause : error;
  return NETWORK_FAULTS[systemCodeOf(error) ?? ''] ?? messageOf(inner);
}

/** The message in an error body, wherever this service puts it. A web page has none worth quoting. */
function detailOf(body: string): string {
  const data = jsonOrNothing(body);
  if (!isRecord(data)) return body.trimStart().startsWith('<') ? '' : body.trim();
  const candidates = [isRecord(data.error) ? data.error.message : data.error, data.message, data.detail];
  return candidates.find((candidate) => typeof candidate === 'string') ?? '';
}

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
