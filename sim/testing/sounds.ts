// Sounds for tests that use no speech model. They are computed from formulas, so they are the same in every run.
import { joinSamples, sampleOf } from '../../protocol/audio/pcm.ts';

const FORMANTS_HZ = [730, 1090, 2440];
const lengthOf = (ms, rate) => Math.round((ms * rate) / 1000);
const sampled = (ms, rate, levelAt) =>
  Int16Array.from({ length: lengthOf(ms, rate) }, (_, index) => sampleOf(levelAt(index / rate)));

export const silence = (ms, rate = 16_000) => new Int16Array(lengthOf(ms, rate));

export const tone = (hz, ms, rate = 16_000) => sampled(ms, rate, (time) => 0.3 * Math.sin(2 * Math.PI * hz * time));

export function hiss(ms, rate = 16_000, level = 0.05) {
  let state = 1;
  return sampled(ms, rate, () => {
    state = (state * 48_271) % 2_147_483_647;
    return level * (state / 2 ** 30 - 1);
  });
}

/** "Ah, ah, ah": a falling pitch under the formants of a vowel, in syllables. A voice detector takes it for speech. */
export function babble(ms, rate = 16_000) {
  const syllable = sampled(250, rate, (time) => {
    const [pitch, phase] = [140 - 100 * time, 2 * Math.PI * (140 * time - 50 * time ** 2)];
    let level = 0;
    for (let harmonic = 1; harmonic * pitch < 3500; harmonic++) {
      const gain = FORMANTS_HZ.reduce((sum, hz) => sum + 1 / (1 + ((harmonic * pitch - hz) / 120) ** 2), 0.2);
      level += (gain / harmonic) * Math.sin(harmonic * phase);
    }
    return 0.4 * level * Math.sin(4 * Math.PI * time) ** 0.5;
  });
  return joinSamples(Array(Math.ceil(ms / 250)).fill(syllable));
}

/** Some speech, with a moment of quiet before it as any microphone has. */
export const utterance = (rate = 16_000) => joinSamples([silence(100, rate), babble(500, rate)]);

/** The amplitude of one frequency, as a fraction of full scale. */
export function strengthOf(hz, samples, rate) {
  const part = (wave) => samples.reduce((sum, sample, at) => sum + sample * wave((2 * Math.PI * hz * at) / rate), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / samples.length / 32_768;
}
