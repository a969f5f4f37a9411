// A test device written from the protocol specification alone. It shares no codec or proof code with the hub.
import { createHash, randomUUID } from 'node:crypto';
import { Encoder } from 'cbor-x';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, onTestFinished } from 'vitest';
import { Wakeup } from '../../protocol/wakeup.ts';
import { dial } from '../socket.ts';

const cbor = new Encoder({ useRecords: false, variableMapSize: true, tagUint8Array: false });

export async function newKey(alg = 'ES256') {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return keyFrom(privateKey, await exportJWK(publicKey), alg);
}

export function keyFrom(privateKey, jwk, alg = 'ES256') {
  function prove({ token, ...claims }, header = {}) {
    const ath = token && createHash('sha256').update(token).digest('base64url');
    return new SignJWT({ jti: randomUUID(), iat: 0, ath, ...claims })
      .setProtectedHeader({ typ: 'dpop+jwt', alg, jwk, ...header })
      .sign(privateKey);
  }
  return { jwk, prove };
}

const isEnding = (frame) => ['complete', 'error'].includes(frame?.type);

function streamFrom(frames) {
  const text = frames.flatMap((frame) => (frame.type === 'text_delta' ? frame.content : [])).join('');
  return { id: frames[0].id, frames, text, start: frames[0], end: frames.at(-1) };
}

/** A device's end of one link, whose frames a test reads one at a time. */
export class Peer {
  sizes = [];
  isClosed = false;
  challenge;
  ready;
  socket;
  #frames = [];
  #setAside = [];
  #changed = new Wakeup();
  #encoding;

  static async connect(url, encoding = url.startsWith('mqtt') ? 'cbor' : 'json') {
    const peer = new Peer();
    peer.#encoding = encoding;
    peer.socket = await dial(url, {
      payload(bytes) {
        peer.sizes.push(bytes.length);
        peer.#frames.push(encoding === 'cbor' ? cbor.decode(bytes) : JSON.parse(Buffer.from(bytes).toString()));
        peer.#changed.wake();
      },
      closed() {
        peer.isClosed = true;
        peer.#changed.wake();
      },
    });
    onTestFinished(() => peer.cut());
    return peer;
  }

  send(...frames) {
    for (const frame of frames) {
      const encoded = () => (this.#encoding === 'cbor' ? cbor.encode(frame) : Buffer.from(JSON.stringify(frame)));
      this.socket.send(frame instanceof Uint8Array ? frame : encoded(), this.#encoding);
    }
    return this;
  }

  /** The next frame, or `undefined` once the link has closed. */
  async next() {
    while (this.#frames.length === 0 && !this.isClosed) await this.#changed.wait();
    return this.#frames.shift();
  }

  ask(frame) {
    return this.send(frame).next();
  }

  async hello(fields = {}) {
    this.challenge = await this.ask({ type: 'hello', v: 1, ...fields });
    return this;
  }

  proof(key, claims = {}, header = {}) {
    return key.prove({ htm: 'LINK', htu: this.challenge.hub, nonce: this.challenge.nonce, ...claims }, header);
  }

  async pair(key, fields = {}) {
    return this.ask({ type: 'pair', name: 'Test button', kind: 'button', proof: await this.proof(key), ...fields });
  }

  async auth({ key, token }) {
    return this.ask({ type: 'auth', token, proof: await this.proof(key, { token }) });
  }

  /** Reads the frames up to the next `complete` or `error`, and joins their text. */
  async stream() {
    const frames = [];
    while (!isEnding(frames.at(-1))) {
      const frame = await this.next();
      if (!frame) throw new Error(`The link closed after ${JSON.stringify(frames)}`);
      frames.push(frame);
    }
    return streamFrom(frames);
  }

  /**
   * Returns the first frame that passes `test`, for interleaved streams. Skipped frames are kept for later calls of
   * `find`.
   */
  async find(test) {
    for (let index = 0; ; index++) {
      if (index === this.#setAside.length) this.#setAside.push(await this.next());
      const frame = this.#setAside[index];
      if (!frame) throw new Error(`The link closed after ${JSON.stringify(this.#setAside)}`);
      if (test(frame)) return this.#setAside.splice(index, 1)[0];
    }
  }

  /** Reads the next complete stream of a kind, skipping the frames of other streams. */
  async streamOf(kind) {
    const start = await this.find((frame) => frame.type === 'start' && frame.kind === kind);
    const frames = [start];
    while (!isEnding(frames.at(-1))) frames.push(await this.find(({ id }) => id === start.id));
    return streamFrom(frames);
  }

  /** Answers a question. Returns the `closed` frame, or the refusal. */
  answer(id, option) {
    return this.send({ type: 'answer', id, option }).find((frame) => frame.id === id);
  }

  press(id, prompt, fields = {}) {
    return this.send({ type: 'invoke', id, prompt, ...fields }).stream();
  }

  /** Checks that the hub has nothing to send. The probe goes through the database's queue, behind any backlog. */
  async expectSilence() {
    for (const id of ['first', 'second']) {
      expect(await this.ask({ type: 'invoke', id, prompt: '?', ageMs: -1 })).toMatchObject({ id, code: 'stale' });
    }
  }

  /** Checks that the hub sends an error and closes the link. */
  async expectEnd(code, frame = this.next()) {
    expect(await frame).toMatchObject({ type: 'error', code });
    expect(await this.next()).toBeUndefined();
  }

  cut() {
    this.socket.cut();
  }
}
