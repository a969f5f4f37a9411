import { addBounded } from '../../../protocol/bounded-set.ts';
import type { HubFrame, StreamEvent } from '../../../protocol/frames.ts';
import { extended } from '../../../protocol/objects.ts';
import { Wakeup } from '../../../protocol/wakeup.ts';
import type { Deliveries, Kind } from '../../core/deliveries/deliveries.ts';
import type { Ending, Stream } from '../../core/deliveries/stream.ts';
import type { FrameSender } from './frame-sender.ts';

const VERBOSE_ONLY = new Set(['context_assembled', 'thinking', 'tool_call', 'tool_result']);
/** Bounds what a link remembers for a device that never acknowledges. */
const MAX_UNACKED = 10_000;

const NO_SPEAKER = 'To hear a reply, give "audio" in the hello.';

/** Turns one outgoing stream into audio, which goes out beside the stream's text. */
export interface Playback {
  take(event: StreamEvent): void;
  /** Resolves once the last audio is sent, with a hint for the device if the audio has failed. The ending waits for this. */
  finish(ending: Ending): Promise<string | undefined>;
  /** Stops the audio. The text goes on. */
  stop(): void;
}

interface OutboxOptions {
  sender: FrameSender;
  deliveries: Deliveries;
  callerId: string;
  maxStreams?: number;
  verbose?: boolean;
  play(id: string, stream: Stream): Playback | undefined;
}

/** The streams on one link: those asked for on it, and the backlog that its caller is owed. */
export class Outbox {
  readonly #options: OutboxOptions;
  readonly #unacked = new Set<string>();
  readonly #sending = new Map<string, { stream: Stream; playback?: Playback; sent: Promise<void> }>();
  readonly #closings: HubFrame<'closed'>[] = [];
  readonly #changed = new Wakeup();
  /** How far the backlog has been sent. Questions are never held back, so they may be further on. */
  #position = 0;
  #lastQuestion = 0;
  #kinds: Kind[] = ['invocation', 'message', 'question'];
  #isHoldingBack = false;
  /** The backlog is spoken in order, and only questions pass it meanwhile. */
  #isReadingOut = false;

  constructor(options: OutboxOptions) {
    this.#options = options;
  }

  /** Sends a stream to its end, unless this link already has it unacknowledged. */
  async send(id: string, stream: Stream): Promise<void> {
    if (this.#unacked.has(id) || this.#sending.has(id)) return;
    addBounded(this.#unacked, id, MAX_UNACKED);
    const playback = this.#options.play(id, stream);
    const sent = this.#forward(id, stream, playback);
    this.#sending.set(id, { stream, playback, sent });
    return sent;
  }

  /** Sends what is owed, oldest first, for as long as the link lasts. A reply still being written holds up nothing. */
  async deliver(): Promise<void> {
    const { sender } = this.#options;
    while (sender.open) {
      const changed = this.#changed.wait();
      // Sent from here, a `closed` cannot overtake its own question.
      for (const frame of this.#closings.splice(0)) {
        await this.#sending.get(frame.id)?.sent;
        await sender.send(frame);
      }
      if (!(await this.#sendNext())) await changed;
    }
  }

  /** Stops a stream's audio, and tells whether it is being spoken. */
  stopAudio(id: string): boolean {
    const playback = this.#sending.get(id)?.playback;
    playback?.stop();
    return playback !== undefined;
  }

  close(): void {
    for (const id of this.#sending.keys()) this.stopAudio(id);
    this.wake();
  }

  /** There may be something new to deliver. */
  wake(): void {
    this.#changed.wake();
  }

  closeQuestion(frame: HubFrame<'closed'>): void {
    this.#unacked.delete(frame.id);
    this.stopAudio(frame.id);
    this.#closings.push(frame);
    this.wake();
  }

  acknowledge(id: string): void {
    if (this.#sending.get(id)?.stream.ended === false) return;
    this.stopAudio(id);
    this.#options.deliveries.acknowledge(this.#options.callerId, id);
    this.#unacked.delete(id);
    if (this.#isHoldingBack) this.wake();
  }

  /** Whether there may be more to send. */
  async #sendNext(): Promise<boolean> {
    const { deliveries, callerId, maxStreams = Infinity } = this.#options;
    const isFull = this.#isReadingOut || this.#unacked.size >= maxStreams;
    this.#isHoldingBack = isFull;
    const owed = isFull
      ? await deliveries.next(callerId, this.#lastQuestion, ['question'])
      : await deliveries.next(callerId, this.#position, this.#kinds);
    if (!owed) {
      // Any later reply was asked for on some link, and goes out on that one.
      if (!isFull) this.#kinds = ['message', 'question'];
      return false;
    }

    const isQuestion = owed.kind === 'question';
    // A press on this link may have taken the free place meanwhile.
    if (!isQuestion && this.#unacked.size >= maxStreams) return true;
    if (!isFull) this.#position = owed.position;
    if (isQuestion && owed.position <= this.#lastQuestion) return true;
    if (isQuestion) this.#lastQuestion = owed.position;
    if (owed.stream) await this.#sendOwed(owed.id, owed.stream, isQuestion);
    return true;
  }

  async #sendOwed(id: string, stream: Stream, isQuestion: boolean): Promise<void> {
    const sent = this.send(id, stream);
    if (!stream.ended) return;
    if (!this.#sending.get(id)?.playback) return sent;
    if (isQuestion) return;
    this.#isReadingOut = true;
    void sent.then(() => {
      this.#isReadingOut = false;
      this.wake();
    });
  }

  async #forward(id: string, stream: Stream, playback?: Playback): Promise<void> {
    const { sender, verbose } = this.#options;
    const isMute = stream.voice === 'asked' && !playback;
    try {
      for await (const event of stream.follow()) {
        if (!sender.open) return;
        playback?.take(event);
        const spoken =
          playback && (event.type === 'complete' || event.type === 'error') ? await playback.finish(event) : undefined;
        const hint = event.type === 'complete' ? (isMute ? NO_SPEAKER : spoken) : undefined;
        if (verbose || !VERBOSE_ONLY.has(event.type)) await sender.send(extended(event, hint ? { id, hint } : { id }));
      }
    } catch {
      // This process will not end the stream. It stays owed, and the device may ask for it again.
      this.#unacked.delete(id);
    } finally {
      playback?.stop();
      this.#sending.delete(id);
    }
  }
}
