import loadRnnoise from '@echogarden/rnnoise-wasm';
import { joinSamples } from '../../../../protocol/audio/pcm.ts';
import { Resampler } from './resampler.ts';

const RATE = 48_000;
const FRAME_MS = 10;
const FRAME_SAMPLES = 480;
const VOICE_PROBABILITY = 0.5;
/**
 * RNNoise mistakes mains hum for a voice, so a voiced frame must also have this many times the power of the noise
 * floor. The floor is the lowest level in the last `FLOOR_FRAMES`.
 */
const MIN_POWER_RATIO = 4;
const FLOOR_FRAMES = 200;
const SMOOTHED_FRAMES = 3;
/** This many consecutive voiced frames count as speech: longer than a click, and shorter than the vowel of "no". */
const MIN_SPEECH_FRAMES = 6;

const rnnoise = await loadRnnoise();
const frame = rnnoise._malloc(4 * FRAME_SAMPLES);

/** Voice activity detection (VAD) with RNNoise's neural network. The caller must call `close`. */
export class VoiceDetector {
  hasDetectedSpeech = false;
  /** The duration of the audio since the last speech, or since the start. */
  silenceMs = 0;
  readonly #state = rnnoise._rnnoise_create(0);
  readonly #resampler: Resampler;
  readonly #powers: number[] = [];
  readonly #levels: number[] = [];
  #unread: Int16Array = new Int16Array();
  #voicedFrames = 0;

  constructor(rate: number) {
    this.#resampler = new Resampler(rate, RATE);
  }

  push(samples: Int16Array): void {
    let rest: Int16Array = joinSamples([this.#unread, this.#resampler.push(samples)]);
    for (; rest.length >= FRAME_SAMPLES; rest = rest.subarray(FRAME_SAMPLES)) {
      this.#voicedFrames = this.#isVoiced(rest.subarray(0, FRAME_SAMPLES)) ? this.#voicedFrames + 1 : 0;
      const isSpeech = this.#voicedFrames >= MIN_SPEECH_FRAMES;
      this.hasDetectedSpeech ||= isSpeech;
      this.silenceMs = isSpeech ? 0 : this.silenceMs + FRAME_MS;
    }
    this.#unread = rest;
  }

  close(): void {
    this.#resampler.close();
    rnnoise._rnnoise_destroy(this.#state);
  }

  #isVoiced(samples: Int16Array): boolean {
    rnnoise.HEAPF32.set(samples, frame / 4);
    const probability = rnnoise._rnnoise_process_frame(this.#state, frame, frame);
    keepLatest(this.#powers, powerOf(samples), SMOOTHED_FRAMES);
    const level = mean(this.#powers);
    keepLatest(this.#levels, level, FLOOR_FRAMES);
    return probability >= VOICE_PROBABILITY && level > MIN_POWER_RATIO * Math.max(1, Math.min(...this.#levels));
  }
}

/** The mean power of the samples, without the DC offset that cheap microphones have. */
function powerOf(samples: Int16Array): number {
  let [sum, squares] = [0, 0];
  for (const sample of samples) {
    sum += sample;
    squares += sample * sample;
  }
  return squares / samples.length - (sum / samples.length) ** 2;
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

function keepLatest(values: number[], value: number, count: number): void {
  if (values.push(value) > count) values.shift();
}
