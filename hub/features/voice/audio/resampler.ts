import loadSpeex from '@echogarden/speex-resampler-wasm';
import { joinSamples, type Sound } from '../../../../protocol/audio/pcm.ts';

/** Speex's quality level for desktop audio: a windowed sinc filter that attenuates aliasing by 100 dB. */
const QUALITY = 5;
const BUFFER_SAMPLES = 4096;

const speex = await loadSpeex();
// Calls are synchronous, so all resamplers can share these WebAssembly buffers.
const input = speex._malloc(2 * BUFFER_SAMPLES);
const output = speex._malloc(2 * BUFFER_SAMPLES);
const lengths = speex._malloc(8);

/** Converts the sample rate of a stream. The caller must call `close`. */
export class Resampler {
  /** The pointer to Speex's state. Absent if the two rates are equal. */
  #state?: number;

  constructor(from: number, to: number) {
    if (from === to) return;
    this.#state = speex._speex_resampler_init(1, from, to, QUALITY, lengths);
    if (!this.#state) throw new Error(`Cannot resample from ${from} to ${to} Hz.`);
    speex._speex_resampler_skip_zeros(this.#state);
  }

  push(samples: Int16Array): Int16Array {
    if (!this.#state) return samples;
    const pieces: Int16Array[] = [];
    for (let done = 0; done < samples.length; ) {
      const piece = samples.subarray(done, done + BUFFER_SAMPLES);
      speex.HEAP16.set(piece, input / 2);
      speex.HEAPU32.set([piece.length, BUFFER_SAMPLES], lengths / 4);
      speex._speex_resampler_process_interleaved_int(this.#state, input, lengths, output, lengths + 4);
      const [taken = 0, made = 0] = speex.HEAPU32.subarray(lengths / 4, lengths / 4 + 2);
      pieces.push(speex.HEAP16.slice(output / 2, output / 2 + made));
      done += taken;
    }
    return joinSamples(pieces);
  }

  /** Frees the resampler, and returns the samples that were still in the filter. */
  close(): Int16Array {
    const state = this.#state;
    if (!state) return new Int16Array();
    const rest = this.push(new Int16Array(speex._speex_resampler_get_input_latency(state)));
    speex._speex_resampler_destroy(state);
    this.#state = undefined;
    return rest;
  }
}

export function resample(sound: Sound, rate: number): Int16Array {
  const resampler = new Resampler(sound.rate, rate);
  return joinSamples([resampler.push(sound.samples), resampler.close()]);
}
