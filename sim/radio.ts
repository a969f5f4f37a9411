import { setTimeout as sleep } from 'node:timers/promises';
import { decode, type Encoding, encode } from '../protocol/codec.ts';
import { AIPError, messageOf } from '../protocol/errors.ts';
import { type DeviceFrame, type HubFrame, parseHubFrame } from '../protocol/frames.ts';
import { Wakeup } from '../protocol/wakeup.ts';
import type { FaultInjector } from './faults.ts';
import { type DeviceSocket, dial } from './socket.ts';

export interface RadioOptions {
  url: string;
  encoding: Encoding;
  maxFrame?: number;
  injector: FaultInjector;
}

/**
 * One network connection of a simulated device. It sends and receives frames, injects the faults of a bad network, and
 * throws if the hub exceeds `maxFrame`.
 */
export class Radio {
  readonly #options: RadioOptions;
  readonly #inbox: Uint8Array[] = [];
  readonly #changed = new Wakeup();
  #socket?: DeviceSocket;
  #lastSend = Promise.resolve();
  #lost = false;

  constructor(options: RadioOptions) {
    this.#options = options;
  }

  async connect(): Promise<void> {
    const { url } = this.#options;
    const payload = (bytes: Uint8Array) => {
      this.#inbox.push(bytes);
      this.#changed.wake();
    };
    this.#socket = await dial(url, { payload, closed: () => this.#markLost() }).catch((error: unknown) => {
      throw new AIPError('unavailable', `Cannot reach the hub at ${url}: ${messageOf(error)}`);
    });
    if (this.#lost) this.cut();
  }

  /**
   * @param reliably Never drop or repeat the frame. For the handshake, where a device that loses a frame just
   * reconnects.
   */
  send(frame: DeviceFrame, { reliably = false } = {}): void {
    const { injector, encoding } = this.#options;
    if (!reliably && injector.shouldInject('drop')) return;
    const payload = encode(frame, encoding);
    const copies = !reliably && injector.shouldInject('repeat') ? 2 : 1;
    const delayMs = injector.shouldInject('delay') ? injector.randomInt(5, 100) : 0;
    this.#lastSend = this.#lastSend.then(async () => {
      if (delayMs > 0) await sleep(delayMs);
      for (let copy = 0; copy < copies && !this.#lost; copy++) this.#socket?.send(payload, encoding);
    });
  }

  /** Resolves when all sent frames have been written to the socket. */
  async flush(): Promise<void> {
    await this.#lastSend;
    await new Promise(setImmediate);
  }

  /** Returns the next frame, skipping unknown types. Throws `unavailable` once the connection is lost. */
  async next(): Promise<HubFrame> {
    const { injector, encoding, maxFrame = Infinity } = this.#options;
    if (injector.shouldInject('slow')) {
      this.#socket?.pause();
      await sleep(injector.randomInt(50, 300));
      this.#socket?.resume();
    }
    while (this.#inbox.length === 0 && !this.#lost) await this.#changed.wait();
    if (injector.shouldInject('drop')) this.cut();
    const payload = this.#inbox.shift();
    if (!payload) throw new AIPError('unavailable', 'The link was lost.');
    if (payload.length > maxFrame)
      throw new AIPError('too_large', `The hub sent ${payload.length} bytes in one frame.`);
    return parseHubFrame(decode(payload, encoding)) ?? this.next();
  }

  /** Drops the connection abruptly. Frames that have arrived but have not been read are lost too. */
  cut(): void {
    this.#inbox.length = 0;
    this.#socket?.cut();
    this.#markLost();
  }

  #markLost(): void {
    this.#lost = true;
    this.#changed.wake();
  }
}
