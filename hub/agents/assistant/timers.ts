import { DAY_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { cancelTimers, type Timer, timersIn } from '../../core/deliveries/timers.ts';
import { joinItems, matching, sentence } from '../language/words.ts';
import {
  type Capability,
  type CapabilityContext,
  inSession,
  intents,
  LIKELY,
  type Outcome,
  SURE,
} from './capability.ts';
import { readClockTime, readDuration, sayDuration, sayInZone, sayMoment } from './when.ts';

const MAX_TIMERS_IN_SESSION = 100;
const LONGEST_MS = 366 * DAY_MS;
const WHEN = '((in|after) {when:duration} [from now]|{when:atClock})';
const KINDS = '{kind:timerKind}';

async function start(
  timer: Pick<Timer, 'kind' | 'label' | 'due_at'>,
  reply: string,
  scene: CapabilityContext & { session: string },
) {
  const { tx, session, callerId, timers, now } = scene;
  if (timer.due_at - now < SECOND_MS || timer.due_at - now > LONGEST_MS)
    return 'I can count from one second up to a year.';
  if ((await timersIn(tx, session)).length >= MAX_TIMERS_IN_SESSION) {
    return `There are already ${MAX_TIMERS_IN_SESSION} timers and reminders. Cancel one first.`;
  }
  await timers.set(tx, { ...timer, session_id: session, caller_id: callerId });
  return reply;
}

function dueAt(when: string, scene: CapabilityContext): number | undefined {
  const duration = readDuration(when.replace(/^(in|after) /i, ''));
  return duration === undefined ? readClockTime(when, scene) : scene.now + duration;
}

/** Returns the label of an unnamed timer, such as "10 minute". */
const labelFor = (ms: number) => sayDuration(ms).replace(/s\b/g, '');

const NO_SUCH_TIME: Outcome = { missing: 'when', question: 'That is not a time still to come. When?' };
const when = {
  description: 'Such as "in 10 minutes", "at 7:30 pm" or "tomorrow at 9 am".',
  question: 'When?',
  answer: '([in|after] {when:duration} [from now]|[for] {when:clock})',
};

const setTimer: Capability = {
  id: 'timer_set',
  description: 'Starts a countdown, which rings on the device that asked.',
  example: 'set a timer for ten minutes',
  sideEffect: 'write',
  parameters: {
    duration: { description: 'Such as "10 minutes".', question: 'For how long?', answer: '[for] {duration:duration}' },
    name: { description: 'What it is for, in a word or two.' },
  },
  intents: intents(
    SURE,
    '[set|start|make|create] [me] [a|an|the|another] (timer|countdown) [for|to|of|in] {duration:duration} [(for [the|my]|called|named) {name:name}]',
    '[set|start|make|create] [me] [a|an|another] {duration:duration} [{name:name}] timer [(for [the|my]|called|named) {name:name}]',
    '(set|start|make|create) [me] [a|an|the|another] timer',
    '(set|start|make|create) [me] (a|an|the|another) {name:name} timer [for {duration:duration}]',
  ),
  perform: inSession(async ({ duration = '', name }, scene) => {
    const ms = readDuration(duration);
    if (ms === undefined) return { missing: 'duration', question: 'For how long?' };
    const label = name ?? labelFor(ms);
    return start({ kind: 'timer', label, due_at: scene.now + ms }, `Timer set for ${sayDuration(ms)}.`, scene);
  }),
};

const setAlarm: Capability = {
  id: 'alarm_set',
  description: 'Rings once, at a time of day, on the device that asked.',
  example: 'wake me at 7',
  sideEffect: 'write',
  parameters: { when },
  intents: intents(
    SURE,
    '(set|make|create) [me] [an|the|my|another] alarm [[for|in] {when:duration} [from now]|[for] {when:clock}]',
    '((set|start) [a] timer|alarm) (for {when:exactClock}|{when:atClock})',
    `wake me [up] ${WHEN}`,
  ),
  perform: inSession(async (values, scene) => {
    const due_at = dueAt(values.when ?? '', scene);
    if (due_at === undefined) return NO_SUCH_TIME;
    const label = sayInZone(due_at, scene, { timeStyle: 'short' });
    return start({ kind: 'alarm', label, due_at }, `The alarm will ring ${sayMoment(due_at, scene)}.`, scene);
  }),
};

const setReminder: Capability = {
  id: 'reminder_set',
  description: 'Says something later, once, on the device that asked.',
  example: 'remind me to call Ann at 7',
  sideEffect: 'write',
  parameters: {
    text: { description: 'What to say, such as "to call Ann".', question: 'What should I remind you of?' },
    when,
  },
  intents: [
    ...intents(
      SURE,
      `(remind me|set a reminder) ${WHEN} [{text}]`,
      `(remind me|set a reminder) {text} ${WHEN}`,
      'set a reminder [for {when:clock} [{text}]]',
    ),
    ...intents(LIKELY, '(remind me|set a reminder) [{text:infinitive}]'),
  ],
  perform: inSession(async ({ text = '', when: words = '' }, scene) => {
    if (/\b(every|each|daily|weekly)\b/i.test(text)) return "I can't repeat a reminder, so I set none.";
    const due_at = dueAt(words, scene);
    if (due_at === undefined) return NO_SUCH_TIME;
    const label = /^(to|that|about|of) /i.test(text) ? text : `about ${text}`;
    const isCountdown = readClockTime(words, scene) === undefined;
    const moment = isCountdown ? `in ${sayDuration(due_at - scene.now)}` : sayMoment(due_at, scene);
    return start({ kind: 'reminder', label, due_at }, `I'll remind you ${label} ${moment}.`, scene);
  }),
};

const nameOf = ({ kind, label }: Timer) => (kind === 'reminder' ? `the reminder ${label}` : `the ${label} ${kind}`);

async function timersMeant(word: string | undefined, { tx, session }: CapabilityContext & { session: string }) {
  const all = await timersIn(tx, session);
  return word ? all.filter(({ kind }) => word.toLowerCase().includes(kind)) : all;
}

const list: Capability = {
  id: 'timer_list',
  description: 'Lists the timers, alarms and reminders of the session.',
  example: 'what timers do I have',
  sideEffect: 'read',
  parameters: {},
  intents: intents(
    SURE,
    `[<tell>|<what_is>|[do i have|are there] any] [all] [<my>] ${KINDS} [set|running]`,
    `(what|which) ${KINDS} (do i have|are [there|set|running]|have i [got|set])`,
    `how (much time|much longer|long) [is] [there] (left|remaining|to go) [on <my> [{name:name}] ${KINDS}]`,
  ),
  perform: inSession(async (_, scene) => {
    const lines = (await timersIn(scene.tx, scene.session)).map((timer) => {
      const due =
        timer.kind === 'timer'
          ? `has ${sayDuration(timer.due_at - scene.now)} left`
          : `is ${sayMoment(timer.due_at, scene)}`;
      return sentence(`T${nameOf(timer).slice(1)} ${due}`);
    });
    return lines.join(' ') || 'You have no timers or reminders.';
  }),
};

const CANCEL = '(cancel|stop|delete|remove|clear|turn off)';

const cancel: Capability = {
  id: 'timer_cancel',
  description: 'Cancels a timer, an alarm or a reminder.',
  example: 'cancel my timer',
  sideEffect: 'write',
  parameters: {
    kind: { description: '"timer", "alarm" or "reminder".' },
    which: {
      description: 'Words from its name, or "all".',
      answer: `[<my>] [one|${KINDS}] [for|to|about|at] {which} [one|${KINDS}]`,
    },
  },
  intents: [
    ...intents(
      SURE,
      `${CANCEL} [{which:all}] [of] [<my>|that] ${KINDS}`,
      `${CANCEL} [<my>] ${KINDS} (for|to|about|at|called) {which}`,
    ),
    ...intents(LIKELY, `${CANCEL} [<my>] {which} ${KINDS}`),
  ],
  perform: inSession(async ({ kind, which }, scene) => {
    const timers = await timersMeant(kind, scene);
    const isAll = which ? /^(all|both|every)/i.test(which) : kind?.toLowerCase().endsWith('s');
    const chosen = isAll || !which ? timers : timersNamed(which, timers, scene);
    if (chosen.length === 0) return `I found no such ${kind?.toLowerCase().replace(/s$/, '') ?? 'timer'}.`;
    if (chosen.length > 1 && !isAll && new Set(chosen.map(nameOf)).size > 1) {
      return { missing: 'which', question: `Which one: ${joinItems(chosen.map(nameOf), 'or')}?` };
    }
    const gone = isAll ? chosen : chosen.slice(-1);
    await cancelTimers(scene.tx, gone);
    return `Cancelled ${gone.length > 3 ? `all ${gone.length}` : joinItems(gone.map(nameOf))}.`;
  }),
};

function timersNamed(words: string, timers: Timer[], scene: CapabilityContext): Timer[] {
  const duration = readDuration(words);
  const moment = readClockTime(words, scene);
  const byTime = timers.filter(({ due_at }) => due_at === moment);
  return byTime.length > 0 ? byTime : matching(duration ? labelFor(duration) : words, timers, ({ label }) => label);
}

export const TIMER_CAPABILITIES = [setTimer, setAlarm, setReminder, list, cancel];
