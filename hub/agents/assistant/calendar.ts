import { type Capability, type CapabilityContext, intents, SURE } from './capability.ts';
import { formatInZone } from './when.ts';

const formatNow = (context: CapabilityContext, parts: Intl.DateTimeFormatOptions) =>
  formatInZone(context.now, context, parts);

const time: Capability = {
  id: 'time',
  description: "Tells the time in the hub's time zone.",
  example: 'what time is it',
  sideEffect: 'read',
  parameters: {},
  intents: intents(
    SURE,
    '[<tell>|do you know] what time (is it|it is)',
    '[<tell>|<what_is>|do you (have|know)|[have you] got] [the] [current] time',
    '(<tell>|do you know) what the time is',
  ),
  perform: (_, context) => `It's ${formatNow(context, { timeStyle: 'short' })}.`,
};

const date: Capability = {
  id: 'date',
  description: "Tells the day and the date in the hub's time zone.",
  example: "what's the date",
  sideEffect: 'read',
  parameters: {},
  intents: intents(
    SURE,
    '[<tell>|do you know] (what|which) (day [of the (week|month)]|date|month|year) (is [it]|it is) [today]',
    "[<tell>|<what_is>|do you know] [the] [today's|current] (date|day) [today]",
    '<what_is> today',
  ),
  perform: (_, context) => `It's ${formatNow(context, { dateStyle: 'full' })}.`,
};

const dateAndTime: Capability = {
  id: 'date_and_time',
  description: "Tells the date and the time in the hub's time zone.",
  example: "what's the date and time",
  sideEffect: 'read',
  parameters: {},
  intents: intents(
    SURE,
    '[<tell>|<what_is>|what] [the] [current] ((date|day) and [the] time|time and [the] (date|day)) [is it]',
  ),
  perform: (_, context) =>
    `It's ${formatNow(context, { timeStyle: 'short' })} on ${formatNow(context, { dateStyle: 'full' })}.`,
};

export const CALENDAR_CAPABILITIES = [time, date, dateAndTime];
