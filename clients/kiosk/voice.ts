import { chime } from '../../protocol/audio/pcm.ts';
import { type Output, SPEAKER_RATE } from '../audio/loudspeaker.ts';
import type { Speaker } from '../sdk/options.ts';

const CUES = { listening: [660, 880], heard: [880], failed: [330, 247], timer: [880, 1175, 880, 1175] };
/** How long after the player exits its sound is still in the room and in the recorder's buffer. */
const ECHO_MS = 200;

/** Plays the kiosk's sounds: the hub's speech, and cue tones. Speech is held back while a person is talking. */
export class Voice implements Speaker {
  readonly rate = SPEAKER_RATE;
  readonly bufferMs = 2000;
  readonly #output: Output;
  readonly #hasCues: boolean;
  /** The streams that have played since the output was last silent. */
  readonly #streams = new Set<string>();
  #held?: [Int16Array, string][];
  #changedAt = -Infinity;

  constructor(output: Output, { cues }: { cues: boolean }) {
    this.#output = output;
    this.#hasCues = cues;
    output.on('change', () => {
      this.#changedAt = performance.now();
      if (!output.isPlaying) this.#streams.clear();
    });
  }

  /** Whether the microphone could be picking up the kiosk itself. */
  get isAudible(): boolean {
    return this.#output.isPlaying || performance.now() - this.#changedAt < ECHO_MS;
  }

  /** Whether the hub's speech is playing. A cue tone does not count. */
  get isSpeaking(): boolean {
    return this.#streams.size > 0;
  }

  get isBusy(): boolean {
    return this.#output.isPlaying || this.#held !== undefined;
  }

  start(_stream: string, kind: string): void {
    if (kind === 'timer' && !this.#held) this.cue('timer');
  }

  play(samples: Int16Array, stream: string): void {
    if (this.#held) return void this.#held.push([samples, stream]);
    const isNew = !this.#streams.has(stream);
    this.#streams.add(stream);
    this.#output.play(samples);
    if (isNew) this.#output.emit('change');
  }

  cue(name: keyof typeof CUES): void {
    if (this.#hasCues) this.#output.play(chime(this.rate, ...CUES[name]).samples);
  }

  /** Stops playback, and returns the ids of the streams that were cut off. */
  interrupt(): string[] {
    const streams = [...this.#streams];
    this.#streams.clear();
    this.#output.stop();
    return streams;
  }

  /** Keeps the hub's audio back until `release`. */
  hold(): void {
    this.#held ??= [];
  }

  release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const piece of held) this.play(...piece);
  }
}
