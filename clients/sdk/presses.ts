import type { Clock } from '../../protocol/clock.ts';
import { LIMITS, MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError, asAIPError } from '../../protocol/errors.ts';
import type { InvokeRequest } from '../../protocol/invoke.ts';
import { canonicalJson } from '../../protocol/json.ts';
import { randomText } from '../../protocol/random.ts';
import type { Wakeup } from '../../protocol/wakeup.ts';
import { Backoff, isRetryable } from './backoff.ts';
import type { Connection } from './connection.ts';
import type { Http } from './http.ts';
import { NoWebSocket } from './link.ts';
import type { Transport } from './options.ts';
import type { Question } from './questions.ts';
import { Recording, type SpokenInput } from './recording.ts';
import { type Reply, StreamBuffer } from './reply.ts';

type Request = Partial<InvokeRequest>;

export interface InvokeOptions extends Request {
  /** Speech in place of `prompt`. It needs a WebSocket. */
  listen?: SpokenInput;
  /** Up to 36 ASCII characters, random by default. Store it, and the press can be repeated safely after a restart. */
  id?: string;
  /** Aborting cancels the invocation. */
  signal?: AbortSignal;
  /**
   * Called when this request needs the person's answer, as before an irreversible action. Only a paired device is
   * asked.
   */
  onQuestion?(question: Question): unknown;
}

/** After falling back to HTTP, how long to wait before trying the WebSocket again. */
const FALLBACK_MS = 5 * MINUTE_MS;
/** Leaves room in a frame for the fields that are added to a request. */
const FRAME_MARGIN_BYTES = 256;

interface PressesOptions {
  connection: Connection;
  http: Http;
  clock: Clock;
  transport: Transport;
  /** Waking this ends the wait before the next attempt. */
  retryNow: Wakeup;
  /** Aborts when the client is closed. */
  closing: AbortSignal;
}

interface Press {
  id: string;
  request: Request;
  recording?: Recording;
  pressedAt: number;
  buffer: StreamBuffer;
  cancelling: AbortController;
}

/** Sends invoke requests, and resends each one under the same id until its whole reply has arrived. */
export class Presses {
  readonly #options: PressesOptions;
  readonly #inFlight = new Map<string, { press: Press; reply: Reply }>();
  #httpUntil = 0;

  constructor(options: PressesOptions) {
    this.#options = options;
  }

  /** Resolves once the hub has stored the request. */
  async send({ id = randomText(20), signal, stream, onQuestion, listen, ...request }: InvokeOptions): Promise<Reply> {
    if (!/^[\x20-\x7e]{1,36}$/.test(id)) throw new AIPError('bad_request', '"id" must be 1 to 36 ASCII characters.');
    const { press, reply } = this.#inFlight.get(id) ?? this.#begin(id, request, { signal, onQuestion, listen });
    if (canonicalJson(press.request) !== canonicalJson(request)) {
      throw new AIPError('conflict', 'This id is in use for another request.');
    }
    await press.buffer.until(() => press.buffer.start);
    return reply;
  }

  #begin(id: string, request: Request, { signal, onQuestion, listen }: InvokeOptions) {
    const { connection, clock, closing } = this.#options;
    const buffer = new StreamBuffer();
    const recording = listen && new Recording(listen);
    const press = { id, request, recording, buffer, pressedAt: clock.now(), cancelling: new AbortController() };
    const cancel = () => {
      press.cancelling.abort();
      if (recording || request.voiceResponse) connection.stopAudio(id);
      recording?.discard();
      this.#forwardCancel(press);
    };
    const close = () => buffer.fail(clientClosedError());
    const reply = { id, cancel, result: () => buffer.result(), [Symbol.asyncIterator]: () => buffer.events() };

    if (signal?.aborted) cancel();
    if (closing.aborted) close();
    signal?.addEventListener('abort', cancel);
    closing.addEventListener('abort', close);
    const removeWaiter = connection.addWaiter(id, { buffer, recording, onQuestion });
    const finish = () => {
      signal?.removeEventListener('abort', cancel);
      closing.removeEventListener('abort', close);
      removeWaiter();
      recording?.discard();
      this.#inFlight.delete(id);
    };
    this.#inFlight.set(id, { press, reply });
    buffer.until(() => buffer.isOver).then(finish, finish);
    this.#sendUntilComplete(press).catch((error: unknown) => buffer.fail(asAIPError(error)));
    return { press, reply };
  }

  async #sendUntilComplete(press: Press): Promise<void> {
    const { clock, closing, retryNow } = this.#options;
    const { buffer, request, cancelling } = press;
    const backoff = new Backoff(clock, retryNow);
    while (!buffer.isOver) {
      if (cancelling.signal.aborted && !buffer.start) throw new AIPError('cancelled', 'The request was cancelled.');
      try {
        await this.#attempt(press);
      } catch (error) {
        if (cancelling.signal.aborted && !buffer.start) continue;
        // Once the hub has accepted the request, retry without limit. Before that, retry only up to `maxAgeMs`.
        const isWorthWaiting = buffer.start || this.#ageOf(press) < (request.maxAgeMs ?? LIMITS.defaultMaxAgeMs);
        if (!isRetryable(error) || !isWorthWaiting) throw error;
        await backoff.wait(closing, error.retryAfterMs);
        this.#forwardCancel(press);
        continue;
      }
      if (!buffer.isOver) await backoff.wait(closing);
    }
  }

  async #attempt(press: Press): Promise<void> {
    const { connection, http, clock, transport, closing } = this.#options;
    const { id, request, recording, buffer } = press;
    const fields = () => ({ ...request, id, ageMs: request.ageMs === -1 ? -1 : this.#ageOf(press) });
    if (recording && transport === 'http') throw new AIPError('bad_request', 'Speech is carried only on a WebSocket.');
    if (recording) return connection.attempt(() => ({ ...fields(), type: 'invoke', listen: recording.listen }));

    const fits = new TextEncoder().encode(JSON.stringify(request)).length <= LIMITS.frameBytes - FRAME_MARGIN_BYTES;
    if (transport === 'websocket' && !fits)
      throw new AIPError('too_large', 'A request on a link may have 1 MiB at most.');

    if (transport !== 'http' && fits && clock.now() >= this.#httpUntil) {
      try {
        return await connection.attempt(() => ({ ...fields(), type: 'invoke' }));
      } catch (error) {
        if (transport === 'websocket' || !(error instanceof NoWebSocket)) throw error;
      }
    }
    for await (const event of http.events(fields(), closing)) {
      if (fits && clock.now() >= this.#httpUntil) this.#httpUntil = clock.now() + FALLBACK_MS;
      buffer.add(event);
    }
  }

  #forwardCancel({ buffer, cancelling }: Press): void {
    if (!cancelling.signal.aborted) return;
    buffer
      .until(() => buffer.start)
      .then(() => buffer.isOver || this.#options.http.call('invocations.cancel', { id: buffer.start?.invocationId }))
      // A failure is harmless, because the cancellation is sent again before each new attempt.
      .catch(() => {});
  }

  #ageOf({ request, pressedAt }: Press): number {
    return (request.ageMs ?? 0) + Math.max(0, this.#options.clock.now() - pressedAt);
  }
}

export const clientClosedError = () => new AIPError('cancelled', 'The client was closed.');
