import { type Clock, systemClock } from '../../protocol/clock.ts';
import { DEFAULT_HTTP_PORT } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { InvokeResult } from '../../protocol/invoke.ts';
import type { Identity as Caller } from '../../protocol/records/access.ts';
import { Backoff, isPassing } from './backoff.ts';
import { Connection, type DeliveryHandler } from './connection.ts';
import { Http } from './http.ts';
import { Identity } from './identity.ts';
import { NoWebSocket } from './link.ts';
import { type PairOptions, pair } from './pairing.ts';
import type { CredentialStorage, Platform } from './platform.ts';
import { type InvokeOptions, Presses, type Transport } from './presses.ts';
import type { Reply } from './reply.ts';
import { agentsOn, blocksOn, devicesOn, invocationsOn, keysOn, sessionsOn } from './resources.ts';

export interface AIPHubOptions {
  /** The hub's address. By default `http://127.0.0.1:7470`. */
  endpoint?: string;
  /** For a program. A device has none, and calls `pair` once. */
  apiKey?: string;
  /** Where a device keeps its key. By default a file under `~/.config/aip`, or IndexedDB in a browser. */
  storage?: CredentialStorage;
  /** `auto`, the default, uses a WebSocket, and HTTP with server-sent events where that cannot be opened. */
  transport?: Transport;
}

/** Reads an address as people write it: with or without its scheme, port and path. */
export function endpointOf(address = '127.0.0.1'): URL {
  const text = address.trim();
  const hasScheme = text.includes('://');
  const full = hasScheme ? text.replace(/^ws/i, 'http') : `http://${text}`;
  if (!/^https?:/i.test(full) || !URL.canParse(full)) {
    throw new AIPError('bad_request', "The hub's address must look like http://HOST:7470.");
  }
  const url = new URL(new URL(full).origin);
  if (!hasScheme && !/:\d+(\/|$)/.test(text)) url.port = String(DEFAULT_HTTP_PORT);
  return url;
}

/** What `AIPHub` is on every platform. */
export class Client {
  readonly sessions: ReturnType<typeof sessionsOn>;
  readonly blocks: ReturnType<typeof blocksOn>;
  readonly agents: ReturnType<typeof agentsOn>;
  readonly invocations: ReturnType<typeof invocationsOn>;
  readonly devices: ReturnType<typeof devicesOn>;
  readonly keys: ReturnType<typeof keysOn>;
  readonly #means: Parameters<typeof pair>[1];
  readonly #connection: Connection;
  readonly #presses: Presses;
  readonly #closing = new AbortController();

  constructor(options: AIPHubOptions, platform: Platform, clock: Clock = systemClock) {
    const { apiKey, transport = 'auto' } = options;
    const endpoint = endpointOf(options.endpoint);
    const identity = new Identity({ apiKey, clock, storage: options.storage ?? platform.storageFor(endpoint) });
    const http = new Http({ endpoint, identity });
    this.#means = { endpoint, platform, identity, http, clock, transport };
    this.#connection = new Connection(this.#means);
    this.#presses = new Presses({ ...this.#means, connection: this.#connection, closing: this.#closing.signal });
    this.sessions = sessionsOn(http);
    this.blocks = blocksOn(http);
    this.agents = agentsOn(http);
    this.invocations = invocationsOn(http);
    this.devices = devicesOn(http);
    this.keys = keysOn(http);
  }

  /**
   * Asks an agent. The request is sent again until its whole reply has come, and the agent runs once.
   * With `stream`, resolves as soon as the hub has stored the request, with a reply to `for await` over.
   */
  invoke(options: InvokeOptions & { stream: true }): Promise<Reply>;
  invoke(options: InvokeOptions & { stream?: false }): Promise<InvokeResult>;
  invoke(options: InvokeOptions): Promise<Reply | InvokeResult>;
  async invoke(options: InvokeOptions): Promise<Reply | InvokeResult> {
    const reply = await this.#presses.send(options);
    return options.stream ? reply : reply.result();
  }

  /** Asks the owner to let this device in, and resolves with its id once they have. */
  async pair(options: PairOptions): Promise<{ device: string }> {
    return { device: await this.#untilClosed(options.signal, (signal) => pair({ ...options, signal }, this.#means)) };
  }

  /** Whether a token is stored. The hub is not asked. */
  isPaired(): Promise<boolean> {
    return this.#means.identity.isPaired();
  }

  /** Who the hub takes this client to be, and what it has been granted. */
  me(): Promise<Caller> {
    return this.#means.http.call('me');
  }

  /** Signs in now, in a single try, to find out whether that works. `invoke` does not need it. */
  async connect(): Promise<void> {
    const { transport } = this.#means;
    if (transport === 'http') return void (await this.me());
    await this.#connection.open().catch((error: unknown) => {
      if (transport === 'auto' && error instanceof NoWebSocket) return this.me();
      throw error;
    });
  }

  /**
   * Stays connected over a WebSocket, and hands `handler` each stream that the hub owes this client and no `invoke` is
   * waiting for. A stream is acknowledged once its handler has finished. Resolves when the signal aborts or the client
   * is closed, and rejects if the hub turns the client away for good.
   */
  listen(handler: DeliveryHandler, options: { signal?: AbortSignal } = {}): Promise<void> {
    const connection = this.#connection;
    return this.#untilClosed(options.signal, async (signal) => {
      connection.deliverTo(handler);
      signal.addEventListener('abort', () => connection.deliverTo(undefined));
      for (const backoff = new Backoff(this.#means.clock); !signal.aborted; await backoff.wait(signal)) {
        const reason = await connection.open().then(
          ({ ended }) => ended.finally(() => backoff.reset()),
          (error: unknown) => error,
        );
        if (!isPassing(reason)) throw reason;
      }
    });
  }

  /** Stops waiting for anything. Requests that the hub has accepted go on there. */
  close(): void {
    this.#closing.abort();
    this.#connection.close();
  }

  /** Gives `task` a signal that aborts with the caller's, with the client's closing, and at the task's own end. */
  async #untilClosed<Result>(given: AbortSignal | undefined, task: (signal: AbortSignal) => Promise<Result>) {
    const own = new AbortController();
    for (const signal of [given, this.#closing.signal]) {
      if (signal?.aborted) own.abort();
      signal?.addEventListener('abort', () => own.abort(), { signal: own.signal });
    }
    try {
      return await task(own.signal);
    } finally {
      own.abort();
    }
  }
}
