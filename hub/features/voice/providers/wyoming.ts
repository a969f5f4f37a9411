// Home Assistant's voice services, such as wyoming-faster-whisper and wyoming-piper.
import { connect } from 'node:net';
import { slicesOf } from '../../../../protocol/audio/pcm.ts';
import { mixDown } from '../../../../protocol/audio/wav.ts';
import { concatenate } from '../../../../protocol/bytes.ts';
import { MIB } from '../../../../protocol/constants.ts';
import {
  type WyomingEvent,
  wyomingAddress,
  wyomingAudio,
  wyomingEvent,
  wyomingEvents,
} from '../../../../protocol/wyoming.ts';
import { describeNetworkError } from '../../../base/http-client/http-client.ts';
import type { SpeechSettings } from '../../../base/settings/speech.ts';
import { RECOGNITION_RATE, type Recogniser, type Synthesiser, speechError } from './provider.ts';

const MAX_AUDIO_BYTES = 32 * MIB;

export function wyomingRecogniser({ url = '', model, language }: SpeechSettings['recognition']): Recogniser {
  return ({ rate, samples }, signal) => {
    const request = [
      wyomingEvent('transcribe', { name: model, language: language === 'auto' ? undefined : language }),
      wyomingAudio('audio-start', rate),
      ...[...slicesOf(samples, RECOGNITION_RATE)].map((slice) => wyomingAudio('audio-chunk', rate, slice)),
      wyomingEvent('audio-stop'),
    ];
    return exchange({ url, request, signal }, ({ type, data }) =>
      type === 'transcript' ? String(data.text ?? '') : undefined,
    );
  };
}

export function wyomingSynthesiser({ url = '', voice }: SpeechSettings['synthesis']): Synthesiser {
  return (text, signal) => {
    const chunks: Uint8Array[] = [];
    let layout = { rate: RECOGNITION_RATE, width: 2, channels: 1 };
    let bytes = 0;
    const request = [wyomingEvent('synthesize', { text, voice: voice && { name: voice } })];
    return exchange({ url, request, signal }, ({ type, data, payload }) => {
      if (type === 'audio-stop') return mixDown(concatenate(chunks), layout, 'its audio');
      if (type !== 'audio-chunk') return undefined;
      bytes += payload.length;
      if (bytes > MAX_AUDIO_BYTES) throw new Error('it sent over 32 MiB for one clause');
      layout = { rate: Number(data.rate), width: Number(data.width), channels: Number(data.channels) };
      chunks.push(payload);
      return undefined;
    });
  };
}

/** Sends a request on a new connection, and passes each event to `onEvent` until that returns a result. */
async function exchange<Result>(
  { url, request, signal }: { url: string; request: Uint8Array[]; signal: AbortSignal },
  onEvent: (event: WyomingEvent) => Result | undefined,
): Promise<Result> {
  const socket = connect({ port: 0, ...wyomingAddress(url), noDelay: true, signal });
  try {
    socket.write(concatenate(request));
    for await (const event of wyomingEvents(socket)) {
      const result = onEvent(event);
      if (result !== undefined) return result;
    }
    throw new Error('it hung up');
  } catch (error) {
    throw speechError(`The voice service at ${url} failed: ${describeNetworkError(error).replace(/\.$/, '')}.`);
  } finally {
    socket.destroy();
  }
}
