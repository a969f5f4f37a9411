import { asAIPError } from '../../../protocol/errors.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import { resample } from './audio/resampler.ts';
import { RECOGNITION_RATE } from './providers/provider.ts';
import type { Speech } from './speech.ts';

const TEST_WORDS = 'Good morning. What time is it?';
const TIMEOUT_MS = 45_000;

/**
 * Synthesises a test sentence and then recognises it. Voice that is not set up gives only a note, while voice that is
 * set up and fails gives a fault.
 */
export async function checkVoice(speech: Speech, { synthesis }: Settings['speech']): Promise<Finding[]> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const synthesised = speech.synthesise(TEST_WORDS, signal);
  const toVerdict = (isConfigured: unknown) => (thrown: unknown) => {
    const { message, hint } = asAIPError(thrown);
    return isConfigured
      ? fault(message, hint ?? 'Start the service, or correct its "url" under "speech".')
      : note(message, hint);
  };
  const speaking = await synthesised.then(
    () => ok('The hub can speak.'),
    toVerdict(synthesis.enabled && synthesis.url),
  );
  async function listen(): Promise<Verdict> {
    if (speaking.status !== 'ok') return note('It is set up, but there is no voice to try it with.');
    const sound = { rate: RECOGNITION_RATE, samples: resample(await synthesised, RECOGNITION_RATE) };
    return ok(`It heard "${await speech.recognise(sound, { callerId: 'doctor', signal })}"`);
  }
  const recognition = await speech.requireRecognition().then(() => listen().catch(toVerdict(true)), toVerdict(false));
  return [
    { subject: 'Speaking', ...speaking },
    { subject: 'Hearing', ...recognition },
  ];
}
