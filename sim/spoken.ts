import { settingsSchema } from '../hub/base/settings/schema.ts';
import { createLog } from '../hub/base/telemetry/log.ts';
import { resample } from '../hub/features/voice/audio/resampler.ts';
import { RECOGNITION_RATE } from '../hub/features/voice/providers/provider.ts';
import { Speech } from '../hub/features/voice/speech.ts';
import type { Sound } from '../protocol/audio/pcm.ts';
import { systemClock } from '../protocol/clock.ts';
import { AIPError } from '../protocol/errors.ts';

const MAX_ATTEMPTS = 6;

const lettersOf = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/**
 * Synthesises words with the voice installed in a hub's data folder. Piper often slurs the first word, so this retries
 * until speech recognition returns the same words.
 */
export async function synthesiseClearly(words: string, data: string | undefined, signal: AbortSignal): Promise<Sound> {
  const settings = settingsSchema.parse({ data });
  const speech = new Speech({ settings, env: {}, clock: systemClock, log: createLog('silent') });
  speech.start();
  try {
    for (let attempt = 1; ; attempt++) {
      const sound = {
        rate: RECOGNITION_RATE,
        samples: resample(await speech.synthesise(words, signal), RECOGNITION_RATE),
      };
      const transcript = await speech.recognise(sound, { callerId: 'sim', signal }).catch(() => words);
      if (attempt === MAX_ATTEMPTS || lettersOf(transcript) === lettersOf(words)) return sound;
    }
  } catch {
    throw new AIPError('bad_request', 'This computer has no voice to say the words with.', {
      hint: 'Run `aip setup voice`, or give --audio FILE.',
    });
  } finally {
    await speech.stop();
  }
}
