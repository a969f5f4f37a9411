import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AIPError } from '../errors.ts';
import { readWav, writeWav } from './wav.ts';

/** Multiples of 256, so that even eight bits hold them exactly. */
const SAMPLES = Int16Array.of(0, 256, -256, 12_800, -32_768, 32_512);

function numbers(type, size, ...values) {
  const bytes = Buffer.alloc(size * values.length);
  for (const [index, value] of values.entries()) bytes[`write${type}LE`](value, index * size, size);
  return bytes;
}

function chunk(name, body, { length = body.length, pad = body.length % 2 } = {}) {
  return Buffer.concat([Buffer.from(name), numbers('UInt', 4, length), Buffer.from(body), Buffer.alloc(pad)]);
}

function wav({
  bits = 16,
  slot = bits,
  coding = 1,
  channels = 1,
  rate = 16_000,
  extensible = false,
  length,
  before = [],
  after = [],
} = {}) {
  const width = slot / 8;
  const encode = (sample) => {
    if (coding === 3) return numbers(bits === 32 ? 'Float' : 'Double', width, sample / 32_768);
    return bits === 8 ? Buffer.of(sample / 256 + 128) : numbers('Int', width, sample * 2 ** (slot - 16));
  };
  const format = Buffer.concat([
    numbers('UInt', 2, extensible ? 0xfffe : coding, channels),
    numbers('UInt', 4, rate, rate * width * channels),
    numbers('UInt', 2, width * channels, bits),
    extensible ? numbers('UInt', 2, 22, bits, 0, 0, coding, 0, 0, 0, 0, 0, 0, 0) : Buffer.alloc(0),
  ]);
  const data = Buffer.concat([...SAMPLES].flatMap((sample) => Array(channels).fill(encode(sample))));
  return chunk(
    'RIFF',
    Buffer.concat([Buffer.from('WAVE'), ...before, chunk('fmt ', format), chunk('data', data, { length }), ...after]),
    { length },
  );
}

it.each([
  ['16 bits', {}],
  ['8 bits', { bits: 8 }],
  ['24 bits', { bits: 24 }],
  ['24 bits in slots of 32', { bits: 24, slot: 32 }],
  ['32 bits', { bits: 32 }],
  ['floats', { bits: 32, coding: 3 }],
  ['doubles', { bits: 64, coding: 3 }],
  ['the extensible header', { bits: 24, extensible: true }],
  ['extensible floats in stereo', { bits: 32, coding: 3, extensible: true, channels: 2 }],
  ['stereo', { channels: 2 }],
  ['a length of 0', { length: 0 }],
  ['a length of 0xFFFFFFFF', { length: 0xffffffff }],
  ['chunks around the data', { before: [chunk('JUNK', ''), chunk('bext', 'odd')], after: [chunk('LIST', 'INFOdata')] }],
  ['an odd chunk with no padding', { before: [chunk('note', 'odd', { pad: 0 })] }],
])('reads WAV with %s', (_name, variant) => {
  expect(readWav(wav(variant), 'It')).toEqual({ rate: 16_000, samples: SAMPLES });
});

it('writes the plainest WAV', () => {
  expect(Buffer.from(writeWav({ rate: 16_000, samples: SAMPLES }))).toEqual(wav());
});

it('reads what there is of a recording that was cut off', () => {
  expect(readWav(wav().subarray(0, -3), 'It').samples).toEqual(SAMPLES.subarray(0, -2));
});

describe('names the cause', () => {
  it.each([
    ['It is empty.', ''],
    ['no known audio format', '<html>'],
    ['It is MP3', 'ID3\x04'],
    ['It is Ogg', 'OggS'],
    ['It is FLAC', 'fLaC'],
    ['It is MP4 (M4A)', '\0\0\0 ftypM4A '],
    ['µ-law', wav({ bits: 8, coding: 7 })],
    ['cut short', wav().subarray(0, 30)],
    ['0 channels', wav({ channels: 0 })],
    ['a rate of 100 Hz', wav({ rate: 100 })],
  ])('%s', (cause, bytes) => {
    expect(() => readWav(Buffer.from(bytes), 'It')).toThrow(cause);
  });

  it('of any damage', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(70), fc.nat(255)), { maxLength: 4 }), (changes) => {
        const bytes = wav({ extensible: true });
        for (const [at, byte] of changes) bytes[at] = byte;
        try {
          readWav(bytes, 'It');
        } catch (error) {
          expect(error).toBeInstanceOf(AIPError);
        }
      }),
      { numRuns: 1000 },
    );
  });
});
