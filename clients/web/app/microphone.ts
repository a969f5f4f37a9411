import { AIPError } from '../../../protocol/errors.ts';
import { Wakeup } from '../../../protocol/wakeup.ts';
import type { SpokenInput } from '../../sdk/index.ts';
import captureUrl from './capture.worklet.ts?worker&url';

const SPEECH_RATE = 16_000;
const ERROR_MESSAGES: Record<string, string> = {
  NotAllowedError: 'The microphone is blocked. Allow it in the browser’s settings for this site.',
  NotFoundError: 'This device has no microphone.',
  NotReadableError: 'Another program is using the microphone.',
};

export interface Microphone extends SpokenInput {
  /** Ends the `audio` stream, and turns off the browser's recording indicator. */
  close(): void;
}

export async function openMicrophone(): Promise<Microphone> {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: { channelCount: 1 } }).catch((error: Error) => {
    throw new AIPError(
      'unavailable',
      ERROR_MESSAGES[error.name] ?? `The microphone cannot be opened: ${error.message}`,
    );
  });
  const source = createSource(stream);
  const chunks: Int16Array[] = [];
  const changed = new Wakeup();
  let isOpen = true;

  function close(): void {
    if (!isOpen) return;
    isOpen = false;
    for (const track of stream.getTracks()) track.stop();
    void source.context.close();
    changed.wake();
  }

  async function* audio(): AsyncGenerator<Int16Array> {
    while (isOpen || chunks.length > 0) {
      if (chunks.length === 0) await changed.wait();
      yield* chunks.splice(0);
    }
  }

  try {
    await source.context.audioWorklet.addModule(captureUrl);
    const capture = new AudioWorkletNode(source.context, 'capture', { channelCount: 1, channelCountMode: 'explicit' });
    capture.port.onmessage = ({ data }) => {
      chunks.push(data);
      changed.wake();
    };
    // The capture node outputs silence, but Safari runs only nodes that are connected to the destination.
    source.node.connect(capture).connect(source.context.destination);
    return { rate: source.context.sampleRate, audio: audio(), close };
  } catch (error) {
    close();
    throw error;
  }
}

/**
 * Captures at 16 kHz, a third of the usual rate, which is enough for speech. Firefox cannot resample a microphone, so
 * there the native rate is used and the hub resamples.
 */
function createSource(stream: MediaStream) {
  const context = new AudioContext({ sampleRate: SPEECH_RATE });
  try {
    return { context, node: context.createMediaStreamSource(stream) };
  } catch {
    void context.close();
    const native = new AudioContext();
    return { context: native, node: native.createMediaStreamSource(stream) };
  }
}
