import type { Sound } from '../../../protocol/audio/pcm.ts';
import { type Clock, pause } from '../../../protocol/clock.ts';
import { roomForAudio } from '../../../protocol/fit.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import type { FrameSender } from '../../gateway/links/frame-sender.ts';
import type { Encoder } from './audio/codecs.ts';

/** Encoding is synchronous, so after this much audio in one go other links get their turn. */
const BURST_MS = 200;

interface AudioOutputOptions {
  sender: FrameSender;
  clock: Clock;
  audio: NonNullable<DeviceFrame<'hello'>['audio']>;
}

/** The audio going out on one link: one stream at a time, in the device's format, no faster than it can play. */
export class AudioOutput {
  readonly #options: AudioOutputOptions;
  #encoder?: Promise<Encoder>;
  #lastTurn = Promise.resolve();
  #speakers = 0;
  /** When the device will have played all that it has been sent. */
  #playedAt = 0;

  constructor(options: AudioOutputOptions) {
    this.#options = options;
  }

  get isSilent(): boolean {
    return this.#speakers === 0;
  }

  /** Runs `speak` once the streams that were ready earlier have had their say. */
  takeTurn(speak: () => Promise<void>): Promise<void> {
    this.#speakers++;
    const turn = this.#lastTurn.then(speak).finally(() => this.#speakers--);
    this.#lastTurn = turn.catch(() => {});
    return turn;
  }

  /** Tells a device that has asked for it which words come next. */
  async caption(id: string, content: string): Promise<void> {
    const { sender, audio } = this.#options;
    if (audio.captions) await sender.send({ type: 'caption', id, content });
  }

  /** Resolves when the last of the sound has been sent, or the signal has aborted. */
  async say(id: string, sound: Sound, signal: AbortSignal): Promise<void> {
    const { sender, audio } = this.#options;
    this.#encoder ??= import('./audio/codecs.ts').then(({ createEncoder }) => createEncoder(audio));
    let burstMs = 0;
    for (const { data, ms } of (await this.#encoder).encode(sound, roomForAudio(id, sender.format))) {
      await this.#waitForRoom(ms, signal);
      if (signal.aborted || !sender.open) return;
      await sender.send({ type: 'audio', id, data });
      burstMs += ms;
      if (burstMs < BURST_MS) continue;
      burstMs = 0;
      await new Promise(setImmediate);
    }
  }

  close(): void {
    this.takeTurn(async () => (await this.#encoder)?.close()).catch(() => {});
  }

  async #waitForRoom(ms: number, signal: AbortSignal): Promise<void> {
    const { clock, audio } = this.#options;
    if (audio.bufferMs === undefined) return;
    // A buffer never holds more than this, whatever the clock has done.
    const heldMs = Math.min(this.#playedAt - clock.now(), Math.max(audio.bufferMs, ms));
    const waitMs = Math.ceil(Math.min(heldMs + ms - audio.bufferMs, heldMs));
    this.#playedAt = clock.now() + Math.max(0, heldMs) + ms;
    if (waitMs > 0) await pause(clock, waitMs, signal);
  }
}
