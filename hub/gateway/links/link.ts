import type { Clock } from '../../../protocol/clock.ts';
import { decode, type Encoding } from '../../../protocol/codec.ts';
import { KIB, LIMITS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { type DeviceFrame, parseDeviceFrame } from '../../../protocol/frames.ts';
import { isRecord } from '../../../protocol/json.ts';
import type { Pipe, PipeListener } from '../../../protocol/pipe.ts';
import type { Topic } from '../../../protocol/topics.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Callers } from '../../core/access/callers.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { Pairing } from '../../core/access/pairing.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import type { Deliveries } from '../../core/deliveries/deliveries.ts';
import type { Stream } from '../../core/deliveries/stream.ts';
import { defaultsOf } from '../../core/invocations/admission.ts';
import type { LinkHandler, SignedInLink } from './extension.ts';
import { FrameSender } from './frame-sender.ts';
import { Handshake } from './handshake.ts';
import { Outbox, type Playback } from './outbox.ts';
import type { LinkRequests } from './requests.ts';
import { Watch } from './watch.ts';

/** A link that is signed in is dropped after this many payloads in a row that are no frames. */
const MAX_NONSENSE = 100;
/** Refusals that are part of any conversation, and say nothing about the device. */
const EVERYDAY = ['cancelled', 'no_speech'];

export interface LinkOptions {
  hubId: string;
  store: Store;
  clock: Clock;
  log: Log;
  callers: Callers;
  pairing: Pairing;
  refusals: Refusals;
  deliveries: Deliveries;
  requests: LinkRequests;
  settings: Pick<Settings, 'defaultAgent' | 'limits'>;
}

/** The turns in a link's life that others must know of. */
export interface LinkWatcher {
  applying(thumbprint: string): void;
  identified(callerId: string): void;
  /** Returns the features' handlers for the link. */
  signedIn(link: SignedInLink): LinkHandler[];
  /** It wants to hear of changes. */
  watching(): void;
  closed(): void;
}

/** One connection, on any pipe. It takes frames strictly in order: first the handshake, then requests. */
export class Link implements PipeListener {
  readonly #options: LinkOptions;
  readonly #pipe: Pipe;
  readonly #watcher: LinkWatcher;
  readonly #sender: FrameSender;
  readonly #handshake: Handshake;
  #signedIn?: SignedInLink;
  #handlers: LinkHandler[] = [];
  #watch?: Watch;
  #lastTurn = Promise.resolve();
  #isOver = false;
  #nonsense = 0;

  constructor(pipe: Pipe, options: LinkOptions, watcher: LinkWatcher) {
    this.#options = options;
    this.#pipe = pipe;
    this.#watcher = watcher;
    const { hubId, clock, callers, pairing } = options;
    this.#sender = new FrameSender({ pipe, clock, onStall: () => this.close() });
    this.#handshake = new Handshake({
      hubId,
      clock,
      callers,
      pairing,
      pipe,
      sender: this.#sender,
      onApplying: (thumbprint) => this.#sender.open && watcher.applying(thumbprint),
      onTimeout: (error) => this.close(error),
    });
  }

  /** Whether this link's own request to pair is being stored. */
  get isApplying(): boolean {
    return this.#handshake.isApplying;
  }

  /** Absent until the link is signed in. */
  get outbox(): Outbox | undefined {
    return this.#signedIn?.outbox;
  }

  begin(vouchedFor?: string): void {
    this.#handshake.begin(vouchedFor);
  }

  receive(payload: Uint8Array, encoding: Encoding): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#handshake.hello) this.#sender.format.encoding = encoding;
      let data: unknown;
      try {
        const tooLarge = this.#checkSize(payload.length);
        // Once signed in, an oversize frame that has arrived anyway is read for its id, so that its refusal can echo it.
        if (!tooLarge || this.#signedIn) data = decode(payload, encoding);
        if (tooLarge) throw tooLarge;
        const frame = parseDeviceFrame(data);
        this.#nonsense = 0;
        await this.#take(frame);
      } catch (error) {
        await this.#refuse(this.#checkSize(payload.length) ?? error, idIn(data));
      }
    });
  }

  expect(bytes: number): Promise<void> {
    return this.#inTurn(async () => {
      const isWorthReading = this.#signedIn && bytes <= LIMITS.pipeBytes;
      const tooLarge = this.#checkSize(bytes);
      if (tooLarge && !isWorthReading) this.close(tooLarge);
    });
  }

  closed(): void {
    // A device may send its last `ack` and hang up at once, so what has arrived is still dealt with.
    this.#sender.close();
    this.#lastTurn = this.#lastTurn.then(() => this.close());
  }

  /** Ends the link now, telling the device why if there is a reason. */
  close(reason?: AIPError, id?: string): void {
    if (this.#isOver) return;
    this.#isOver = true;
    if (reason) this.#note(reason);
    this.#handshake.finish();
    this.#sender.close(reason && { type: 'error', id, ...reason.toJSON(), refused: true });
    this.#signedIn?.outbox.close();
    for (const handler of this.#handlers) handler.close();
    this.#watch?.close();
    this.#watcher.closed();
  }

  /** The owner has decided on the key with which this link asked to pair. */
  decided(approved: boolean): void {
    void this.#inTurn(async () => {
      if (this.#signedIn) return;
      if (!approved) throw new AIPError('denied', 'The owner denied this device.');
      await this.#signIn(await this.#handshake.apply());
    });
  }

  /** The owner has changed the caller's grant. */
  changed(caller: Caller): void {
    if (this.#signedIn) this.#signedIn.caller = caller;
    this.notice('grant');
  }

  notice(topic: Topic): void {
    if (this.#signedIn) this.#watch?.notice(topic, this.#signedIn.caller);
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    this.#lastTurn = this.#lastTurn
      .then(() => (this.#isOver ? undefined : step()))
      .catch((error: unknown) => this.#refuse(error));
    return this.#lastTurn;
  }

  async #take(frame: DeviceFrame): Promise<void> {
    if (frame.type === 'ping') return this.#sender.send({ type: 'pong', id: frame.id });
    if (frame.type === 'pong') return;
    if (!this.#signedIn) return this.#signIn(await this.#handshake.take(frame));
    for (const handler of this.#handlers) {
      const handled = handler.handle(frame);
      if (handled) return handled;
    }
    return this.#options.requests.handle(frame, this.#signedIn);
  }

  async #signIn(proven?: Caller): Promise<void> {
    if (!proven || this.#isOver) return;
    const { callers, store, settings, log, clock, deliveries } = this.#options;
    const sender = this.#sender;
    // The link is made known first and the caller read again, so that no revocation can fall between the two.
    this.#watcher.identified(proven.id);
    const caller = await callers.current(proven.id);
    const defaults = await defaultsOf(store.read, caller, settings.defaultAgent);
    if (this.#isOver) return;
    const hello: SignedInLink['hello'] = this.#handshake.hello ?? {};
    const { maxStreams, verbose } = hello;
    const outbox = new Outbox({
      deliveries,
      sender,
      callerId: caller.id,
      maxStreams,
      verbose,
      play: (id, stream) => this.#play(id, stream),
    });

    this.#handshake.finish();
    this.#signedIn = {
      caller,
      hello,
      sender,
      outbox,
      refuse: (error, id) => this.#refuse(error, id),
      close: (reason) => this.close(reason),
    };
    this.#handlers = this.#watcher.signedIn(this.#signedIn);
    if (hello.watch) {
      this.#watch = new Watch({ clock, sender });
      this.#watcher.watching();
    }
    await sender.send({ type: 'ready', device: caller.id, ...defaults });
    outbox.deliver().catch((error: unknown) => this.close(toPublicError(error, log)));
  }

  #play(id: string, stream: Stream): Playback | undefined {
    for (const handler of this.#handlers) {
      const playback = handler.play?.(id, stream);
      if (playback) return playback;
    }
    return undefined;
  }

  /** A refusal costs a link that is signed in nothing more. Any other link ends with it. */
  async #refuse(error: unknown, id?: string): Promise<void> {
    const refusal = toPublicError(error, this.#options.log);
    if (!this.#signedIn) return this.close(refusal, id);
    if (refusal.code === 'bad_frame' && ++this.#nonsense >= MAX_NONSENSE) {
      return this.close(new AIPError('bad_frame', `${MAX_NONSENSE} payloads in a row were no frames.`));
    }
    this.#note(refusal);
    await this.#sender.send({ type: 'error', id, ...refusal.toJSON(), refused: true });
  }

  #note(refusal: AIPError): void {
    if (EVERYDAY.includes(refusal.code)) return;
    const { id: device, name = this.#handshake.name } = this.#signedIn?.caller ?? {};
    this.#options.refusals.note({ address: this.#pipe.address, device, name }, refusal);
  }

  #checkSize(bytes: number): AIPError | undefined {
    const limit = this.#signedIn ? LIMITS.frameBytes : LIMITS.handshakeFrameBytes;
    if (bytes <= limit) return undefined;
    return new AIPError(
      'too_large',
      `A frame may have ${limit / KIB} KiB ${this.#signedIn ? 'at most' : 'before "ready"'}.`,
    );
  }
}

/** The id of a frame that may be wrong in any other way, or even in that. */
function idIn(data: unknown): string | undefined {
  const id = isRecord(data) ? data.id : undefined;
  return typeof id === 'string' && id.length <= 4 * LIMITS.streamIdChars ? id : undefined;
}
