import lpcm16 from 'node-record-lpcm16';
import { pcmReader } from '../../protocol/audio/pcm.ts';
import { pause, systemClock } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import { trackLastLine } from '../stderr-tail.ts';
import { soundSystem } from './programs.ts';

export const MICROPHONE_RATE = 16_000;
/**
 * Restart a recorder that sends nothing for this long. If the microphone is unplugged, the recorder may wait for ever.
 */
const STALL_MS = 5 * SECOND_MS;

export interface MicrophoneListener {
  onAudio(samples: Int16Array): void;
  /** Called when the microphone stops working. The next samples mean that it works again. */
  onMicrophoneLost(reason: string): void;
}

/** Records until the signal aborts, and opens the microphone again whenever it goes away. */
export async function keepRecording(
  device: string | undefined,
  listener: MicrophoneListener,
  signal: AbortSignal,
): Promise<void> {
  const recorder = soundSystem() === 'alsa' ? 'arecord' : 'sox';
  for (; !signal.aborted; await pause(systemClock, SECOND_MS, signal)) {
    const recording = lpcm16.record({ recorder, device, sampleRate: MICROPHONE_RATE, audioType: 'raw' });
    const [read, lastStderrLine] = [pcmReader(), trackLastLine(recording.process.stderr)];
    const kill = () => recording.process.kill('SIGKILL');
    const stall = setTimeout(kill, STALL_MS);
    signal.addEventListener('abort', kill);
    // The library reports every exit of the recorder as a stream error, even an intended exit.
    recording
      .stream()
      .on('error', () => {})
      .on('data', (bytes: Buffer) => {
        stall.refresh();
        listener.onAudio(read(bytes));
      });
    await new Promise((resolve) => recording.process.on('error', resolve).on('close', resolve));
    clearTimeout(stall);
    signal.removeEventListener('abort', kill);
    if (!signal.aborted) listener.onMicrophoneLost(lastStderrLine() || 'it has stopped sending');
  }
}
