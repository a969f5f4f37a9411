import { signal } from '@preact/signals';
import type { Speaker } from '../../sdk/index.ts';

/** Pieces are queued this far ahead at first, so that a late one leaves no gap. */
const LEAD_SECONDS = 0.08;
const FULL_SCALE = 0x8000;

/** Plays the one reply that it is told to expect. */
export class Loudspeaker implements Speaker {
  readonly rate = 24_000;
  readonly onlyAsked = true;
  readonly isPlaying = signal(false);
  readonly #queued = new Set<AudioBufferSourceNode>();
  #context?: AudioContext;
  #stream?: string;
  #freeAt = 0;

  /** A browser lets a page make sound only if this is called within a tap or a key press. */
  wake(): void {
    // At the audio's own rate, or each piece would be resampled alone, and click at its ends.
    this.#context ??= new AudioContext({ sampleRate: this.rate });
    void this.#context.resume();
  }

  expect(stream: string): void {
    this.stop();
    this.#stream = stream;
  }

  /** After a lost link it is spoken again from its start. */
  start(stream: string): void {
    if (stream === this.#stream) this.expect(stream);
  }

  play(samples: Int16Array, stream: string): void {
    const context = this.#context;
    if (!context || stream !== this.#stream || samples.length === 0) return;
    const buffer = context.createBuffer(1, samples.length, this.rate);
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / FULL_SCALE));
    const source = new AudioBufferSourceNode(context, { buffer });
    if (this.#freeAt < context.currentTime) this.#freeAt = context.currentTime + LEAD_SECONDS;
    source.connect(context.destination);
    source.start(this.#freeAt);
    source.onended = () => {
      this.#queued.delete(source);
      this.isPlaying.value = this.#queued.size > 0;
    };
    this.#freeAt += buffer.duration;
    this.#queued.add(source);
    this.isPlaying.value = true;
  }

  stop(): void {
    for (const source of this.#queued) source.stop();
    this.#queued.clear();
    this.isPlaying.value = false;
    this.#stream = undefined;
    this.#freeAt = 0;
  }
}
