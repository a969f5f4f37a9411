import { joinSamples } from '../../protocol/audio/pcm.ts';
import { audioFileWriter } from '../audio/files.ts';
import { Loudspeaker, SPEAKER_RATE, untilSilent } from '../audio/loudspeaker.ts';
import type { Speaker } from '../sdk/options.ts';
import { stripControls } from './output.ts';

/** The speaker of `aip invoke`. It sends the spoken reply of one request to the sound card, to a file, or to both. */
export class ReplySpeaker implements Speaker {
  readonly rate = SPEAKER_RATE;
  readonly #id: string;
  readonly #loudspeaker?: Loudspeaker;
  readonly #write?: ReturnType<typeof audioFileWriter>;
  #pieces: Int16Array[] = [];

  constructor(id: string, { speak, out }: { speak?: boolean; out?: string }) {
    this.#id = id;
    this.#write = out === undefined ? undefined : audioFileWriter(out);
    this.#loudspeaker = speak
      ? new Loudspeaker().once('fault', (message) => console.error(stripControls(message)))
      : undefined;
  }

  start(stream: string): void {
    if (stream === this.#id) this.#pieces = [];
  }

  play(samples: Int16Array, stream: string): void {
    this.#loudspeaker?.play(samples);
    if (stream === this.#id) this.#pieces.push(samples);
  }

  /** Writes the file if there was any audio, and waits for playback to end. Returns whether there was any audio. */
  async finish(): Promise<boolean> {
    if (this.#pieces.length > 0) this.#write?.({ rate: this.rate, samples: joinSamples(this.#pieces) });
    if (this.#loudspeaker) await untilSilent(this.#loudspeaker);
    return this.#pieces.length > 0;
  }

  stop(): void {
    this.#loudspeaker?.stop();
  }
}
