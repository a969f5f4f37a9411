import { CALENDAR_CAPABILITIES } from './calendar.ts';
import { type Capability, intents, SURE } from './capability.ts';
import { recallDecision } from './decisions.ts';
import { lastSaid } from './history.ts';
import { LIST_CAPABILITIES } from './lists.ts';
import { NOTE_CAPABILITIES } from './notes.ts';
import { TIMER_CAPABILITIES } from './timers.ts';

export const help: Capability = {
  id: 'help',
  description: 'Says what the assistant can do.',
  example: 'what can you do',
  sideEffect: 'read',
  parameters: {},
  intents: intents(
    SURE,
    'help [me]',
    'what (can|do) (you do|i (say|ask [you]))',
    '(hello|hi|hey) [there]',
    'who are you',
  ),
  perform: () =>
    'I keep lists and notes, set timers and reminders, tell the time and date, and repeat what was said last. ' +
    'Try "add milk to my shopping list", "remember that the key is in the shed" or "set a timer for ten minutes".',
};

/** Everything the assistant can do. */
export const CAPABILITIES = [
  ...TIMER_CAPABILITIES,
  ...LIST_CAPABILITIES,
  lastSaid,
  recallDecision,
  ...CALENDAR_CAPABILITIES,
  ...NOTE_CAPABILITIES,
  help,
];
