import { signal } from '@preact/signals';
import type { Speaker } from '../../sdk/index.ts';

/** Playback starts this far in the future, so that a chunk that arrives late leaves no gap. */
const LEAD_SECONDS = 0.08;
const FULL_SCALE = 0x8000;

/** Plays the audio of the stream chosen with `selectStream`, and ignores all others. */
export class Loudspeaker implements Speaker {
  readonly rate = 24_000;
  readonly onlyAsked = true;
  readonly isPlaying = signal(false);
  readonly #queued = new Set<AudioBufferSourceNode>();
  #context?: AudioContext;
  #stream?: string;
  #nextStartTime = 0;

  /** Call this from a tap or key press handler: browsers allow audio to start only within a user gesture. */
  unlock(): void {
    // The context runs at the audio's sample rate. Otherwise each chunk is resampled separately, and clicks at its
    // ends.
    this.#context ??= new AudioContext({ sampleRate: this.rate });
    void this.#context.resume();
  }

  selectStream(stream: string): void {
    this.stop();
    this.#stream = stream;
  }

  /** After a reconnection the hub sends the stream again from its start, so the queued audio is dropped. */
  start(stream: string): void {
    if (stream === this.#stream) this.selectStream(stream);
  }

  play(samples: Int16Array, stream: string): void {
    const context = this.#context;
    if (!context || stream !== this.#stream || samples.length === 0) return;
    const buffer = context.createBuffer(1, samples.length, this.rate);
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / FULL_SCALE));
    const source = new AudioBufferSourceNode(context, { buffer });
    if (this.#nextStartTime < context.currentTime) this.#nextStartTime = context.currentTime + LEAD_SECONDS;
    source.connect(context.destination);
    source.start(this.#nextStartTime);
    source.onended = () => {
      this.#queued.delete(source);
      this.isPlaying.value = this.#queued.size > 0;
    };
    this.#nextStartTime += buffer.duration;
    this.#queued.add(source);
    this.isPlaying.value = true;
  }

  stop(): void {
    for (const source of this.#queued) source.stop();
    this.#queued.clear();
    this.isPlaying.value = false;
    this.#stream = undefined;
    this.#nextStartTime = 0;
  }
}
