import { setTimeout as sleep } from 'node:timers/promises';
import { decode, type Encoding, encode } from '../protocol/codec.ts';
import { AIPError, messageOf } from '../protocol/errors.ts';
import { type DeviceFrame, type HubFrame, parseHubFrame } from '../protocol/frames.ts';
import { Wakeup } from '../protocol/wakeup.ts';
import type { Luck } from './faults.ts';
import { type DeviceSocket, dial } from './socket.ts';

export interface RadioOptions {
  url: string;
  encoding: Encoding;
  maxFrame?: number;
  luck: Luck;
}

/** One connection of a simulated device: frames, with the faults of a bad network on them. It holds the hub to its word. */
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
    this.#socket = await dial(url, { payload, closed: () => this.#lose() }).catch((error: unknown) => {
      throw new AIPError('unavailable', `Cannot reach the hub at ${url}: ${messageOf(error)}`);
    });
    if (this.#lost) this.cut();
  }

  /** @param reliably For the handshake, in which a device that loses a frame just connects again. */
  send(frame: DeviceFrame, { reliably = false } = {}): void {
    const { luck, encoding } = this.#options;
    if (!reliably && luck.strikes('drop')) return;
    const payload = encode(frame, encoding);
    const copies = !reliably && luck.strikes('repeat') ? 2 : 1;
    const delayMs = luck.strikes('delay') ? luck.between(5, 100) : 0;
    this.#lastSend = this.#lastSend.then(async () => {
      if (delayMs > 0) await sleep(delayMs);
      for (let copy = 0; copy < copies && !this.#lost; copy++) this.#socket?.send(payload, encoding);
    });
  }

  /** Resolves when what was sent has reached the socket. */
  async flush(): Promise<void> {
    await this.#lastSend;
    await new Promise(setImmediate);
  }

  /** The next frame that the device knows. Throws `unavailable` once the connection is gone. */
  async next(): Promise<HubFrame> {
    const { luck, encoding, maxFrame = Infinity } = this.#options;
    if (luck.strikes('slow')) {
      this.#socket?.pause();
      await sleep(luck.between(50, 300));
      this.#socket?.resume();
    }
    while (this.#inbox.length === 0 && !this.#lost) await this.#changed.wait();
    if (luck.strikes('drop')) this.cut();
    const payload = this.#inbox.shift();
    if (!payload) throw new AIPError('unavailable', 'The link was lost.');
    if (payload.length > maxFrame)
      throw new AIPError('too_large', `The hub sent ${payload.length} bytes in one frame.`);
    return parseHubFrame(decode(payload, encoding)) ?? this.next();
  }

  /** What has arrived but not been read is lost too. */
  cut(): void {
    this.#inbox.length = 0;
    this.#socket?.cut();
    this.#lose();
  }

  #lose(): void {
    this.#lost = true;
    this.#changed.wake();
  }
}
