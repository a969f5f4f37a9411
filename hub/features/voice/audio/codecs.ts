// Converts between the `data` of a link's audio frames (PCM or Opus) and samples.
import { bytesOf, durationMs, joinSamples, pcmReader, type Sound, slicesOf } from '../../../../protocol/audio/pcm.ts';
import { AIPError } from '../../../../protocol/errors.ts';
import type { AudioFormat } from '../../../../protocol/frames.ts';
import { Resampler, resample } from './resampler.ts';

const OPUS_RATES = [8000, 12_000, 16_000, 24_000, 48_000] as const;
const OPUS_BITRATE = 32_000;
const OPUS_MAX_PACKET_BYTES = 1275;
/** The Opus encoder delays its output by a few milliseconds. This much trailing silence flushes it. */
const OPUS_DELAY_MS = 10;
const DEFAULT_FRAME_MS = 20;

export interface Decoder {
  decode(data: Uint8Array): Int16Array;
  /** Frees the decoder, and returns the samples that were still buffered. */
  close(): Int16Array;
}

export interface Encoder {
  /** Yields payloads of at most `maxBytes`, each with its duration. */
  encode(sound: Sound, maxBytes: number): Iterable<{ data: Uint8Array; ms: number }>;
  close(): void;
}

export async function createDecoder({ format, rate }: AudioFormat, toRate: 16_000): Promise<Decoder> {
  if (format === 'pcm16') {
    const [read, resampler] = [pcmReader(), new Resampler(rate, toRate)];
    return { decode: (data) => resampler.push(read(data)), close: () => resampler.close() };
  }
  // Opus decodes any packet at any of its sample rates, so no resampler is needed.
  const opus = await (await import('libopus-wasm')).createDecoder({ sampleRate: toRate, channels: 1 });
  return {
    decode(data) {
      try {
        return data.length > 0 ? opus.decode(data) : new Int16Array();
      } catch {
        throw new AIPError('bad_request', 'The audio is not Opus.', {
          hint: 'Send one bare packet in each frame, with no Ogg or WebM around it.',
        });
      }
    },
    close() {
      opus.free();
      return new Int16Array();
    },
  };
}

export async function createEncoder({
  format,
  rate,
  frameMs = DEFAULT_FRAME_MS,
}: AudioFormat & { frameMs?: number }): Promise<Encoder> {
  if (format === 'pcm16') {
    return {
      *encode(sound, maxBytes) {
        const length = Math.min(Math.floor((rate * frameMs) / 1000), maxBytes >> 1);
        for (const slice of slicesOf(resample(sound, rate), length))
          yield { data: bytesOf(slice), ms: durationMs({ rate, samples: slice }) };
      },
      close() {},
    };
  }

  const sampleRate = OPUS_RATES.find((each) => each >= rate) ?? 48_000;
  const frameSize = (sampleRate * frameMs) / 1000;
  const options = { sampleRate, frameSize, channels: 1, bitrate: OPUS_BITRATE, complexity: 5 } as const;
  const opus = await (await import('libopus-wasm')).createEncoder(options);
  return {
    *encode(sound, maxBytes) {
      const padding = new Int16Array(frameSize + (sampleRate * OPUS_DELAY_MS) / 1000);
      const maxPacketBytes = Math.min(maxBytes, OPUS_MAX_PACKET_BYTES);
      for (const slice of slicesOf(joinSamples([resample(sound, sampleRate), padding]), frameSize)) {
        if (slice.length === frameSize) yield { data: opus.encode(slice, { maxPacketBytes }), ms: frameMs };
      }
    },
    close: () => opus.free(),
  };
}
