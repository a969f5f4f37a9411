import { settingsSchema } from '../hub/base/settings/schema.ts';
import { createLog } from '../hub/base/telemetry/log.ts';
import { resample } from '../hub/features/voice/audio/resampler.ts';
import { HEARING_RATE } from '../hub/features/voice/providers/provider.ts';
import { Speech } from '../hub/features/voice/speech.ts';
import type { Sound } from '../protocol/audio/pcm.ts';
import { systemClock } from '../protocol/clock.ts';
import { AIPError } from '../protocol/errors.ts';

const MAX_TAKES = 6;

const lettersOf = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Words in the voice of the hub whose data folder this is. Piper often slurs a first word, so it gets several takes. */
export async function spokenClearly(words: string, data: string | undefined, signal: AbortSignal): Promise<Sound> {
  const settings = settingsSchema.parse({ data });
  const speech = new Speech({ settings, env: {}, clock: systemClock, log: createLog('silent') });
  speech.start();
  try {
    for (let take = 1; ; take++) {
      const sound = { rate: HEARING_RATE, samples: resample(await speech.synthesise(words, signal), HEARING_RATE) };
      const heard = await speech.recognise(sound, { callerId: 'sim', signal }).catch(() => words);
      if (take === MAX_TAKES || lettersOf(heard) === lettersOf(words)) return sound;
    }
  } catch {
    throw new AIPError('bad_request', 'This computer has no voice to say the words with.', {
      hint: 'Run `aip setup voice`, or give --audio FILE.',
    });
  } finally {
    await speech.stop();
  }
}
