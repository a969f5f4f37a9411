import { asAIPError } from '../../../protocol/errors.ts';
import type { Finding } from '../../../protocol/records/network.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { fault, note, ok, type Verdict } from '../../base/telemetry/findings.ts';
import { resample } from './audio/resampler.ts';
import { HEARING_RATE } from './providers/provider.ts';
import type { Speech } from './speech.ts';

const TEST_WORDS = 'Good morning. What time is it?';
const VOICE_MS = 45_000;

/** Has the hub say something, and listen to that. A hub with no voice is no fault, but one whose voice fails is. */
export async function checkVoice(speech: Speech, { synthesis }: Settings['speech']): Promise<Finding[]> {
  const signal = AbortSignal.timeout(VOICE_MS);
  const said = speech.synthesise(TEST_WORDS, signal);
  const lacking = (isChosen: unknown) => (thrown: unknown) => {
    const { message, hint } = asAIPError(thrown);
    return isChosen
      ? fault(message, hint ?? 'Start the service, or correct its "url" under "speech".')
      : note(message, hint);
  };
  const speaking = await said.then(() => ok('The hub can speak.'), lacking(synthesis.enabled && synthesis.url));
  async function listen(): Promise<Verdict> {
    if (speaking.status !== 'ok') return note('It is set up, but there is no voice to try it with.');
    const sound = { rate: HEARING_RATE, samples: resample(await said, HEARING_RATE) };
    return ok(`It heard "${await speech.recognise(sound, { callerId: 'doctor', signal })}"`);
  }
  const hearing = await speech.requireRecognition().then(() => listen().catch(lacking(true)), lacking(false));
  return [
    { subject: 'Speaking', ...speaking },
    { subject: 'Hearing', ...hearing },
  ];
}
