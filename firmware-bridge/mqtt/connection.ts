import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { coalesceWrites } from '../coalesce-writes.ts';

const LINGER_MS = 1000;
const MAX_LENGTH_BYTES = 4;
const PUBLISH = 0x30;

/**
 * Wraps a TCP socket for aedes, which would buffer a packet of up to 256 MB. Emits a `packet` event with each packet's
 * length as soon as its header has arrived, so that an oversized packet can be refused unread.
 */
export class Connection extends Duplex {
  readonly #socket: Socket;
  #isDiscarding = false;
  /** Bytes of the current packet that are still to come. */
  #remaining = 0;
  #header: number[] = [];

  constructor(socket: Socket) {
    super();
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => {
      if (this.#isDiscarding) return;
      this.#scan(chunk);
      if (!this.push(chunk)) socket.pause();
    });
    socket.on('end', () => this.push(null));
    socket.on('error', () => this.destroy());
  }

  /**
   * Discards all further input. The socket is still read, so that the peer can finish writing and read our last packet.
   */
  discardInput(): void {
    this.#isDiscarding = true;
    this.#socket.resume();
  }

  /** Writes a PUBLISH at QoS 0 (MQTT 3.1.1, section 3.3). It has one recipient and no state, so it bypasses aedes. */
  publish(topic: string, payload: Uint8Array): Promise<void> {
    const [header, name] = [[PUBLISH], Buffer.from(topic)];
    for (let rest = 2 + name.length + payload.length; rest > 0; rest >>= 7)
      header.push(rest > 0x7f ? rest | 0x80 : rest);
    const packet = Buffer.concat([Buffer.from([...header, name.length >> 8, name.length & 0xff]), name, payload]);
    return new Promise((resolve) => (this.writable ? this.write(packet, () => resolve()) : resolve()));
  }

  override _read(): void {
    this.#socket.resume();
  }

  override _writev(pieces: { chunk: Buffer }[], done: () => void): void {
    coalesceWrites(this.#socket);
    if (this.#socket.write(Buffer.concat(pieces.map(({ chunk }) => chunk)))) done();
    else this.#socket.once('drain', done);
  }

  override _destroy(_error: Error | null, done: () => void): void {
    const socket = this.#socket;
    this.discardInput();
    if (!socket.destroyed) {
      const linger = setTimeout(() => socket.destroy(), LINGER_MS);
      socket.end().once('close', () => clearTimeout(linger));
    }
    done();
  }

  /** Follows the fixed headers of MQTT 3.1.1, section 2.2: a type byte, then a length of seven bits a byte. */
  #scan(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length; ) {
      const skipped = Math.min(this.#remaining, chunk.length - offset);
      this.#remaining -= skipped;
      offset += skipped;
      const byte = chunk[offset++];
      if (byte === undefined) return;

      this.#header.push(byte);
      const length = this.#header.slice(1);
      if (length.length === 0 || (byte >= 0x80 && length.length < MAX_LENGTH_BYTES)) continue;
      this.#remaining = length.reduceRight((sum, digit) => sum * 128 + (digit & 0x7f), 0);
      this.#header = [];
      this.emit('packet', this.#remaining);
    }
  }
}
