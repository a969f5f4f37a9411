// Mono 16-bit audio. `pcm16` is little-endian, like every platform that the hub runs on, so samples need no byte swap.
import { concatenate } from '../bytes.ts';

export interface Sound {
  /** Samples per second. */
  rate: number;
  samples: Int16Array;
}

export const durationMs = ({ rate, samples }: Sound) => (samples.length * 1000) / rate;

export const bytesOf = (samples: Int16Array) => new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);

/** Copies the bytes, because they may start at an odd address. A trailing odd byte is dropped. */
export const samplesOf = (bytes: Uint8Array) => new Int16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1);

export const joinSamples = (pieces: Int16Array[]) => new Int16Array(concatenate(pieces.map(bytesOf)).buffer);

/** Converts a level between -1 and 1 to a 16-bit sample. */
export const sampleOf = (level: number) => Math.max(-32_768, Math.min(32_767, Math.round(level * 32_768)));

/** Returns a function that turns chunks of a byte stream into samples. A chunk may end in the middle of a sample. */
export function pcmReader(): (bytes: Uint8Array) => Int16Array {
  let half: Uint8Array = new Uint8Array();
  return (piece) => {
    const bytes = half.length > 0 ? concatenate([half, piece]) : piece;
    half = Uint8Array.from(bytes.subarray(bytes.length & ~1));
    return samplesOf(bytes);
  };
}

export function* slicesOf(samples: Int16Array, length: number): Generator<Int16Array> {
  for (let start = 0; start < samples.length; start += length) yield samples.subarray(start, start + length);
}

const NOTE_MS = 80;
const CHIME_LEVEL = 0.2;

/** Synthesises soft notes, given in hertz. Each note fades in and out, so that it does not click. */
export function chime(rate: number, ...notes: number[]): Sound {
  const length = Math.round((rate * NOTE_MS) / 1000);
  const note = (hz: number) =>
    Int16Array.from({ length }, (_, index) =>
      sampleOf(CHIME_LEVEL * Math.sin((Math.PI * index) / length) * Math.sin((2 * Math.PI * hz * index) / rate)),
    );
  return { rate, samples: joinSamples(notes.map(note)) };
}
