import { concatenate } from '../bytes.ts';
import { LIMITS } from '../constants.ts';
import { AIPError } from '../errors.ts';
import { bytesOf, type Sound, sampleOf } from './pcm.ts';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const OTHER_CODINGS: Record<number, string> = { 2: 'ADPCM', 6: 'A-law', 7: 'µ-law', 17: 'ADPCM', 49: 'GSM', 85: 'MP3' };

const SIGNATURES = {
  WAV: /^(RIFF|RF64|BW64)....WAVE/s,
  'big-endian WAV': /^RIFX/,
  Ogg: /^OggS/,
  FLAC: /^fLaC/,
  'MP4 (M4A)': /^....ftyp/s,
  WebM: /^.E\xdf\xa3/s,
  AIFF: /^FORM....AIF/s,
  CAF: /^caff/,
  AMR: /^#!AMR/,
  AAC: /^\xff[\xf0\xf1\xf8\xf9]/,
  MP3: /^(ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/,
};

/** The file is in a known audio format that `readWav` cannot read. The caller may convert the file and try again. */
export class UnsupportedFormat extends AIPError {
  constructor(what: string, format: string) {
    super('bad_request', `${what} is ${format}, not plain WAV.`, { hint: 'Save it as 16-bit WAV, or install ffmpeg.' });
  }
}

export interface SampleLayout {
  rate: number;
  channels: number;
  /** Bytes per sample. */
  width: number;
  isFloat?: boolean;
}

const ascii = (bytes: Uint8Array, start: number, end: number) => String.fromCharCode(...bytes.subarray(start, end));
const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads WAV as recorders write it. `what` names the source in an error. */
export function readWav(bytes: Uint8Array, what: string): Sound {
  const format = Object.entries(SIGNATURES).find(([, signature]) => signature.test(ascii(bytes, 0, 12)))?.[0];
  if (!format)
    throw new AIPError('bad_request', `${what} is ${bytes.length > 0 ? 'in no known audio format' : 'empty'}.`);
  if (format !== 'WAV') throw new UnsupportedFormat(what, format);

  const chunks = chunksOf(bytes);
  const [description, data] = [chunks.get('fmt '), chunks.get('data')];
  if (!description || description.length < 16 || !data)
    throw new AIPError('bad_request', `${what} is a WAV file that is cut short or damaged.`);

  const view = viewOf(description);
  const isExtensible = view.getUint16(0, true) === EXTENSIBLE && description.length >= 26;
  const coding = view.getUint16(isExtensible ? 24 : 0, true);
  if (coding !== PCM && coding !== FLOAT)
    throw new UnsupportedFormat(what, `WAV coded as ${OTHER_CODINGS[coding] ?? `format ${coding}`}`);
  const channels = view.getUint16(2, true);
  // A sample of 20 or 24 bits may sit in a wider slot, with its bits at the top.
  const width = Math.max(Math.ceil(view.getUint16(14, true) / 8), Math.floor(view.getUint16(12, true) / channels));
  return mixDown(data, { rate: view.getUint32(4, true), channels, width, isFloat: coding === FLOAT }, what);
}

function chunksOf(bytes: Uint8Array): Map<string, Uint8Array> {
  const chunks = new Map<string, Uint8Array>();
  for (let at = 12; at + 8 <= bytes.length; ) {
    const name = ascii(bytes, at, at + 4);
    // A recorder that was streaming, or was switched off, leaves the length at 0 or at something too large.
    const length = viewOf(bytes).getUint32(at + 4, true) || (name === 'data' ? bytes.length : 0);
    if (!chunks.has(name)) chunks.set(name, bytes.subarray(at + 8, at + 8 + length));
    at += 8 + length;
    // A chunk of odd length should be followed by a zero padding byte, which some writers leave out.
    if (length % 2 === 1 && bytes[at] === 0) at++;
  }
  return chunks;
}

/** Turns interleaved little-endian samples into mono. */
export function mixDown(data: Uint8Array, { rate, channels, width, isFloat }: SampleLayout, what: string): Sound {
  if (!(channels >= 1 && channels <= 32) || !(isFloat ? [4, 8] : [1, 2, 3, 4]).includes(width)) {
    throw new AIPError('bad_request', `${what} has ${channels} channels of ${8 * width} bits, which cannot be read.`);
  }
  if (!(rate >= LIMITS.lowestRate && rate <= LIMITS.highestRate)) {
    throw new AIPError('bad_request', `${what} has a rate of ${rate} Hz. It must be from 8 to 192 kHz.`);
  }

  const view = viewOf(data);
  function levelAt(at: number): number {
    if (isFloat) return width === 4 ? view.getFloat32(at, true) : view.getFloat64(at, true);
    return width === 1 ? (view.getUint8(at) - 128) / 128 : view.getInt16(at + width - 2, true) / 32_768;
  }
  const samples = new Int16Array(Math.floor(data.length / (width * channels)));
  for (let frame = 0; frame < samples.length; frame++) {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++) sum += levelAt((frame * channels + channel) * width);
    samples[frame] = sampleOf(sum / channels);
  }
  return { rate, samples };
}

export function writeWav({ rate, samples }: Sound): Uint8Array<ArrayBuffer> {
  const text = (words: string) => new TextEncoder().encode(words);
  const longs = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const shorts = (...values: number[]) => bytesOf(Int16Array.from(values));
  const description = [shorts(PCM, 1), longs(rate, 2 * rate), shorts(2, 16)];
  const { byteLength } = samples;
  return concatenate([
    text('RIFF'),
    longs(36 + byteLength),
    text('WAVEfmt '),
    longs(16),
    ...description,
    text('data'),
    longs(byteLength),
    bytesOf(samples),
  ]);
}
