import type { Sound } from '../../../protocol/audio/pcm.ts';
import { type Clock, pause } from '../../../protocol/clock.ts';
import { roomForAudio } from '../../../protocol/fit.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import type { FrameSender } from '../../gateway/links/frame-sender.ts';
import type { Encoder } from './audio/codecs.ts';

/** Encoding is synchronous, so the sender yields to the event loop after this much audio. */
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
  #queue = Promise.resolve();
  #queuedTasks = 0;
  /** The time at which the device will have played all the audio sent so far. */
  #playbackEndsAt = 0;

  constructor(options: AudioOutputOptions) {
    this.#options = options;
  }

  get isIdle(): boolean {
    return this.#queuedTasks === 0;
  }

  /** Runs `speak` after all earlier tasks have finished, so that the audio of two streams never interleaves. */
  enqueue(speak: () => Promise<void>): Promise<void> {
    this.#queuedTasks++;
    const task = this.#queue.then(speak).finally(() => this.#queuedTasks--);
    this.#queue = task.catch(() => {});
    return task;
  }

  /** Sends the text of the next clause, if the device has asked for captions. */
  async sendCaption(id: string, content: string): Promise<void> {
    const { sender, audio } = this.#options;
    if (audio.captions) await sender.send({ type: 'caption', id, content });
  }

  /** Resolves when the last of the sound has been sent, or the signal has aborted. */
  async sendAudio(id: string, sound: Sound, signal: AbortSignal): Promise<void> {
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
    this.enqueue(async () => (await this.#encoder)?.close()).catch(() => {});
  }

  /** Waits until the device's buffer has room for `ms` more of audio, or is empty. */
  async #waitForRoom(ms: number, signal: AbortSignal): Promise<void> {
    const { clock, audio } = this.#options;
    if (audio.bufferMs === undefined) return;
    // Cap the estimate at the size of the device's buffer, in case the clock has jumped backwards.
    const bufferedMs = Math.min(this.#playbackEndsAt - clock.now(), Math.max(audio.bufferMs, ms));
    const waitMs = Math.ceil(Math.min(bufferedMs + ms - audio.bufferMs, bufferedMs));
    this.#playbackEndsAt = clock.now() + Math.max(0, bufferedMs) + ms;
    if (waitMs > 0) await pause(clock, waitMs, signal);
  }
}
