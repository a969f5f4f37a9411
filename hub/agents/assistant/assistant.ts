import type { Clock } from '../../../protocol/clock.ts';
import type { Agent, Conclusion } from '../agent.ts';
import { CAPABILITIES } from './capabilities.ts';
import { LIKELY, type Scene } from './capability.ts';
import { type FollowUp, keepFollowUp, takeFollowUp } from './follow-ups.ts';
import { gist, HESITATION, match, type Reading, understand } from './understand.ts';

const MAX_PROMPT_CHARS = 2000;
const NEVER_MIND = '(never mind|nevermind|cancel [that|it]|forget (it|that)|nothing|none|no [thanks]|stop)';
const NOT_UNDERSTOOD = 'Sorry, I don\'t understand that. Say "help" to hear what I can do.';

/** The built-in agent. It does all its work in the commit of its reply. */
export function assistant({ clock, timeZone }: { clock: Clock; timeZone?: string }): Agent {
  return async function* ({ prompt, session, context }) {
    yield {
      type: 'conclusion',
      async conclude(tx) {
        const scene = { tx, session, contextSession: context.session, now: clock.now(), timeZone };
        return (await respond(prompt, scene)) ?? { text: NOT_UNDERSTOOD };
      },
    };
  };
}

/** Gives nothing if the prompt is not understood. */
async function respond(prompt: string, scene: Scene): Promise<Conclusion | undefined> {
  const followUp = await takeFollowUp(scene);
  if (prompt.length > MAX_PROMPT_CHARS) {
    return { text: `That is too long for me: I understand requests of up to ${MAX_PROMPT_CHARS} characters.` };
  }
  if (match(NEVER_MIND, gist(prompt))) return { text: 'Okay.' };

  const readings = understand(prompt, CAPABILITIES);
  const isNewRequest = readings.some(({ confidence }) => confidence >= LIKELY);
  const answer = followUp && !isNewRequest ? asAnswer(followUp, prompt) : undefined;
  for (const reading of answer ? [answer] : readings) {
    const conclusion = await carryOut(reading, scene);
    if (conclusion) return conclusion;
  }
  return undefined;
}

function asAnswer({ capability: id, values, missing }: FollowUp, prompt: string): Reading | undefined {
  const capability = CAPABILITIES.find((each) => each.id === id);
  const given = match(capability?.parameters[missing]?.answer ?? `{${missing}}`, gist(prompt, HESITATION));
  return capability && given && { capability, values: { ...values, ...given }, confidence: LIKELY };
}

async function carryOut({ capability, values }: Reading, scene: Scene): Promise<Conclusion | undefined> {
  const [unanswered] = Object.entries(capability.parameters).flatMap(([missing, { question }]) =>
    question && !values[missing] ? [{ missing, question }] : [],
  );
  const outcome = unanswered ?? (await capability.perform(values, scene));
  if (typeof outcome === 'string') return { text: outcome };
  if (!outcome || 'text' in outcome) return outcome;
  await keepFollowUp(scene, { capability: capability.id, values, missing: outcome.missing });
  return { text: outcome.question, expectsReply: true };
}
