import { fromBase64, toBase64 } from '../../protocol/base64.ts';
import { LINK_PATH, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { DeviceFrame, HubFrame } from '../../protocol/frames.ts';
import { Wakeup } from '../../protocol/wakeup.ts';
import { Unreachable } from './backoff.ts';
import type { Identity } from './identity.ts';
import type { Platform, Socket } from './platform.ts';

/**
 * A web page cannot see WebSocket pings, so the client sends its own. It pings after one silent interval, and closes
 * the link after two.
 */
const HEARTBEAT_MS = 10 * SECOND_MS;

type Hello = Omit<DeviceFrame<'hello'>, 'type' | 'v'>;

/** The WebSocket closed before the hub's challenge arrived. HTTP may still work. */
export class NoWebSocket extends Unreachable {}

/** One WebSocket connection to the hub, which sends and receives frames. */
export class Link {
  readonly #endpoint: URL;
  readonly #socket: Socket;
  readonly #inbox: HubFrame[] = [];
  readonly #changed = new Wakeup();
  readonly #heartbeat: ReturnType<typeof setInterval>;
  #hasRecentFrame = false;
  #pinged = true;
  #hasAnyFrame = false;
  #ended?: AIPError;

  private constructor(endpoint: URL, platform: Platform, hello: DeviceFrame<'hello'>) {
    this.#endpoint = endpoint;
    this.#socket = platform.connect(new URL(LINK_PATH, endpoint).href.replace(/^http/, 'ws'), {
      open: () => this.send(hello),
      message: (text) => this.#receive(text),
      close: () => this.close(),
    });
    this.#heartbeat = setInterval(() => this.#checkHeartbeat(), HEARTBEAT_MS);
    this.#heartbeat.unref?.();
  }

  static async open(endpoint: URL, platform: Platform, hello: Hello) {
    const link = new Link(endpoint, platform, { type: 'hello', v: 1, ...hello });
    return { link, challenge: await link.expect('challenge') };
  }

  /** Why the link has ended, if it has. */
  get ended(): AIPError | undefined {
    return this.#ended;
  }

  send(frame: DeviceFrame): void {
    if (this.#ended) return;
    this.#socket.send(JSON.stringify(frame.type === 'audio' ? { ...frame, data: toBase64(frame.data) } : frame));
  }

  /** Returns the next frame. Once the link has ended, throws the reason. */
  async next(): Promise<HubFrame> {
    for (;;) {
      const frame = this.#inbox.shift();
      if (frame) return frame;
      if (this.#ended) throw this.#ended;
      await this.#changed.wait();
    }
  }

  /** Waits for a handshake frame of one of these types, skipping others. Throws on any `error` frame. */
  async expect<Type extends HubFrame['type']>(...types: Type[]): Promise<HubFrame<Type>> {
    const isExpected = (frame: HubFrame): frame is HubFrame<Type> => types.some((type) => type === frame.type);
    for (;;) {
      const frame = await this.next();
      if (isExpected(frame)) return frame;
      if (frame.type === 'error') throw AIPError.from(frame);
    }
  }

  /** Sets whether the open link keeps the process from exiting. */
  hold(held: boolean): void {
    this.#socket.hold(held);
  }

  close(): void {
    if (this.#ended) return;
    this.#ended = this.#hasAnyFrame ? new Unreachable(this.#endpoint) : new NoWebSocket(this.#endpoint);
    clearInterval(this.#heartbeat);
    this.#socket.close();
    this.#changed.wake();
  }

  #receive(text: string): void {
    let frame: HubFrame | null;
    try {
      frame = JSON.parse(text);
      if (frame?.type === 'audio') frame.data = fromBase64(String(frame.data));
    } catch {
      frame = null;
    }
    if (!frame?.type) return this.close();
    this.#hasRecentFrame = this.#hasAnyFrame = true;
    if (frame.type === 'ping') this.send({ type: 'pong', id: frame.id });
    else this.#inbox.push(frame);
    this.#changed.wake();
  }

  #checkHeartbeat(): void {
    if (!this.#hasRecentFrame && this.#pinged) return this.close();
    this.#pinged = !this.#hasRecentFrame;
    if (this.#pinged) this.send({ type: 'ping' });
    this.#hasRecentFrame = false;
  }
}

/** Where to open a link, and as whom. */
export interface SignInOptions {
  endpoint: URL;
  platform: Platform;
  identity: Identity;
}

/** Opens a link, and resolves when it is ready. */
export async function signIn({ endpoint, platform, identity }: SignInOptions, hello: Hello): Promise<Link> {
  const { apiKey } = identity;
  const token = apiKey ? undefined : await identity.token();
  const { link, challenge } = await Link.open(endpoint, platform, hello);
  try {
    link.send({ type: 'auth', apiKey, token, proof: token && (await identity.proveToLink(challenge, token)) });
    await link.expect('ready');
    return link;
  } catch (error) {
    link.close();
    throw error;
  }
}
