import type { Clock } from '../../../protocol/clock.ts';
import { LIMITS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import type { Pipe } from '../../../protocol/pipe.ts';
import { badProof, LINK_METHOD, verifyProof } from '../../../protocol/proof.ts';
import { randomText } from '../../../protocol/random.ts';
import type { Callers } from '../../core/access/callers.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { Pairing } from '../../core/access/pairing.ts';
import type { FrameSender } from './frame-sender.ts';

interface HandshakeOptions {
  hubId: string;
  clock: Clock;
  callers: Callers;
  pairing: Pairing;
  sender: FrameSender;
  pipe: Pipe;
  /** Called with the key thumbprint of a device, just before its pairing request is stored. */
  onPairingRequest(thumbprint: string): void;
  onTimeout(error: AIPError): void;
}

/**
 * Authenticates or pairs a new link, up to `ready`. `handle` and `requestPairing` return the caller once it is known.
 * Any error ends the link.
 */
export class Handshake {
  /** Whether a commit, finished or not, has published this link's pairing request. */
  isPairingPublished = false;
  hello?: DeviceFrame<'hello'>;
  readonly #options: HandshakeOptions;
  readonly #nonce = randomText(22);
  #pairingRequest?: Parameters<Pairing['request']>[0];
  #knownCallerId?: string;
  #cancelDeadline = () => {};

  constructor(options: HandshakeOptions) {
    this.#options = options;
  }

  begin(knownCallerId?: string): void {
    this.#knownCallerId = knownCallerId;
    this.#setDeadline(LIMITS.handshakeMs, 'The link was not signed in within 10 s.');
  }

  /** The challenge's nonce, which is random and no secret. */
  get linkId(): string {
    return this.#nonce;
  }

  /** The name that the device gave in its pairing request, if it has sent one. */
  get name(): string | undefined {
    return this.#pairingRequest?.name;
  }

  finish(): void {
    this.#cancelDeadline();
  }

  async handle(frame: DeviceFrame): Promise<Caller | undefined> {
    if (frame.type === 'hello') return this.#handleHello(frame);
    if (frame.type !== 'auth' && frame.type !== 'pair') {
      throw new AIPError('unauthorized', `Send "auth" or "pair", and get "ready", before "${frame.type}".`);
    }
    if (!this.hello) throw new AIPError('bad_frame', 'A link starts with "hello".');
    if (frame.type === 'auth') return this.#authenticate(frame);

    const { name, kind, invite } = frame;
    const thumbprint = await this.#verifyProof(frame.proof);
    this.#pairingRequest = { name, kind, invite, thumbprint, address: this.#options.pipe.address };
    this.#options.onPairingRequest(thumbprint);
    return this.requestPairing();
  }

  /** Submits the pairing request. Called for the `pair` frame, and again after approval to get the device's token. */
  async requestPairing(): Promise<Caller | undefined> {
    const { pairing, sender, pipe, clock } = this.#options;
    if (!this.#pairingRequest) return undefined;
    const outcome = await pairing.request(this.#pairingRequest, {
      id: this.linkId,
      isOpen: () => sender.open,
      onPublished: () => {
        this.isPairingPublished = true;
      },
    });
    if (outcome.status === 'paired') {
      await sender.send({ type: 'paired', device: outcome.device.id, token: outcome.token });
      return outcome.device;
    }
    const leftMs = Math.max(0, outcome.expiresAt - clock.now());
    if (sender.open) this.#setDeadline(leftMs, 'The code expired before anyone approved it.');
    const expiresIn = Math.ceil(leftMs / SECOND_MS);
    await sender.send({
      type: 'pairing',
      userCode: outcome.userCode,
      verificationUri: `${pipe.origin}/pair`,
      expiresIn,
    });
    return undefined;
  }

  /** A repeated `hello`, as MQTT's QoS 1 allows, gets the same challenge. */
  async #handleHello(hello: DeviceFrame<'hello'>): Promise<Caller | undefined> {
    const { sender, hubId, clock, callers } = this.#options;
    this.hello ??= hello;
    sender.format.maxFrame = Math.min(this.hello.maxFrame ?? Infinity, LIMITS.frameBytes);
    if (this.#knownCallerId) return callers.current(this.#knownCallerId);
    await sender.send({ type: 'challenge', hub: hubId, nonce: this.#nonce, time: Math.floor(clock.now() / SECOND_MS) });
  }

  async #authenticate({ token, proof, apiKey }: DeviceFrame<'auth'>): Promise<Caller> {
    const { callers } = this.#options;
    if (apiKey !== undefined) return callers.byApiKey(apiKey);
    if (token === undefined)
      throw new AIPError('unauthorized', '"auth" needs a "token" and a "proof", or an "apiKey".');
    if (proof === undefined) throw badProof('is missing, and a token is no good without one');
    return callers.byToken(token, await this.#verifyProof(proof, token));
  }

  async #verifyProof(proof: string, token?: string): Promise<string> {
    const { thumbprint, nonce } = await verifyProof(proof, { method: LINK_METHOD, url: this.#options.hubId, token });
    if (nonce !== this.#nonce) throw badProof('needs "nonce" to be that of this link\'s challenge');
    return thumbprint;
  }

  #setDeadline(ms: number, timeoutMessage: string): void {
    const { clock, onTimeout } = this.#options;
    this.#cancelDeadline();
    this.#cancelDeadline = clock.after(ms, () =>
      onTimeout(new AIPError('unauthorized', timeoutMessage, { retry: true })),
    );
  }
}
