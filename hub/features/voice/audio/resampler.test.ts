import { expect, it } from 'vitest';
import { joinSamples, slicesOf } from '../../../../protocol/audio/pcm.ts';
import { hiss, strengthOf, tone } from '../../../../sim/testing/sounds.ts';
import { Resampler, resample } from './resampler.ts';

const middle = (samples) => samples.subarray(1600, 4800);

it('does not fold a tone that is too high back among the speech', () => {
  const samples = resample({ rate: 48_000, samples: tone(12_000, 500, 48_000) }, 16_000);
  expect(strengthOf(4000, middle(samples), 16_000)).toBeLessThan(1e-4);
});

it('adds no image of a tone when it raises the rate', () => {
  const samples = middle(resample({ rate: 8000, samples: tone(1000, 500, 8000) }, 16_000));
  expect(strengthOf(1000, samples, 16_000)).toBeCloseTo(0.3, 2);
  expect(strengthOf(7000, samples, 16_000)).toBeLessThan(1e-4);
});

it.each([1, 441, 10_000])('gives the same samples for pieces of %i', (length) => {
  const [samples, resampler] = [hiss(300, 44_100), new Resampler(44_100, 16_000)];
  const pieces = [...slicesOf(samples, length)].map((slice) => resampler.push(slice));
  expect(joinSamples([...pieces, resampler.close()])).toEqual(resample({ rate: 44_100, samples }, 16_000));
});
