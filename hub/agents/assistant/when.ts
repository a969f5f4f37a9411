// Parses and formats durations and times of day in spoken English.
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { joinItems, pluralise } from '../language/words.ts';

const ONES =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const UNIT_MS: Record<string, number> = { s: SECOND_MS, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS, w: 7 * DAY_MS };

const WORD_NUMBER = `(?:${TENS.join('|')})(?:[ -](?:${ONES.slice(1, 10).join('|')}))?|${ONES.toReversed().join('|')}`;
const NUMBER = String.raw`(?:\d{1,6}(?:\.\d{1,3})?|${WORD_NUMBER})`;
const UNIT = '(?:sec(?:ond)?s?|min(?:ute)?s?|h(?:ou)?rs?|days?|weeks?)';
const AMOUNT = `(?:(?:half an?|an? half|(?:a )?quarter(?: of an)?|a couple(?: of)?|an?)[ -]${UNIT}|${NUMBER}(?: and a half)?(?:[ -]?${UNIT}|[smh]))`;
const HOUR = String.raw`(?:\d{1,2}|${WORD_NUMBER})`;
const CLOCK = String.raw`(?:noon|midday|midnight|(?:(?:half|(?:a )?quarter|${HOUR}) (?:past|after|to) )?${HOUR}(?:[:.]\d\d| (?:oh? )?${HOUR})?(?: o'?clock)?(?: ?[ap]\.?m)?)`;
const PART_OF_DAY = '(?:morning|afternoon|evening|night)';
const DAY = `(?:today|tonight|(?:this|in the|at) ${PART_OF_DAY}|(?:tomorrow|(?:on )?(?:${WEEKDAYS.join('|')}))(?: ${PART_OF_DAY})?)`;

/** The patterns for the time slots in intent templates. */
export const TIME_SLOTS = {
  duration: `${AMOUNT}(?:,? ?(?:and )?${AMOUNT}){0,2}(?: and a half)?`,
  clock: String.raw`(?:${DAY} )?(?:at )?${CLOCK}(?:\.? ${DAY}){0,2}`,
  exactClock: String.raw`(?=.*(?::\d\d|[ap]\.?m|clock|noon|midnight))${CLOCK}(?:\.? ${DAY}){0,2}`,
  atClock: String.raw`(?:${DAY} )?at ${CLOCK}(?:\.? ${DAY}){0,2}`,
};

function withDigits(text: string): string {
  return text.toLowerCase().replace(new RegExp(String.raw`\b(?:${WORD_NUMBER})\b`, 'g'), (words) => {
    const values = words
      .split(/[ -]/)
      .map((word) => (TENS.includes(word) ? 20 + 10 * TENS.indexOf(word) : ONES.indexOf(word)));
    return String(values.reduce((sum, value) => sum + value));
  });
}

const matchesWhole = (pattern: string, text: string) =>
  new RegExp(`^(?:${pattern})\\.?$`, 'i').test(text.replaceAll('’', "'"));

/** Returns the duration in milliseconds, or `undefined` if the words are not a duration. */
export function readDuration(words: string): number | undefined {
  if (!matchesWhole(TIME_SLOTS.duration, words)) return undefined;
  const text = withDigits(words)
    .replace(/(\d+) and a half/g, '$1.5')
    .replace(/(\b[a-z]+) and a half$/, '$1 0.5 $1')
    .replace(/half an?\b|an? half/g, '0.5')
    .replace(/(a )?quarter( of an)?/g, '0.25')
    .replace(/a couple( of)?/g, '2')
    .replace(/\ban?\b/g, '1');
  const amounts = [...text.matchAll(/([\d.]+)[ -]?([smhdw])/g)];
  return Math.round(amounts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (UNIT_MS[unit] ?? 0), 0));
}

export interface TimeContext {
  now: number;
  timeZone?: string;
}

/** Returns the next timestamp that fits the words. "At 7" is the next seven o'clock, morning or evening. */
export function readClockTime(words: string, context: TimeContext): number | undefined {
  if (!matchesWhole(TIME_SLOTS.clock, words)) return undefined;
  const text = withDigits(words)
    .replace(/\b(noon|midday)/, '12 pm')
    .replace('midnight', '12 am');
  const [, offset, direction, hourText = '', minuteText = '0'] =
    /(?:(half|quarter|\d+) (past|after|to) )?(\d+)(?:(?:[:.]| (?:oh? )?)(\d+))?/.exec(text) ?? [];
  const [hour, minute] = [Number(hourText), Number(minuteText)];
  const offsetMinutes =
    (direction === 'to' ? -1 : 1) * ({ half: 30, quarter: 15 }[offset ?? ''] ?? Number(offset ?? 0));
  if (hour > 23 || minute > 59 || Math.abs(offsetMinutes) > 59) return undefined;

  const today = Math.floor(wallTime(context.now, context) / DAY_MS);
  const days = candidateDays(text, new Date(today * DAY_MS).getUTCDay());
  const hours = candidateHours(text, hourText, !days.includes(0) || days.includes(7));
  const moments = days.flatMap((day) =>
    hours.map((each) =>
      momentAt((today + day) * DAY_MS + each * HOUR_MS + (minute + offsetMinutes) * MINUTE_MS, context),
    ),
  );
  return moments.find((moment) => moment > context.now);
}

/** Returns the days that the text may mean, as offsets from today. */
function candidateDays(text: string, weekday: number): number[] {
  const named = WEEKDAYS.findIndex((name) => text.includes(name));
  if (named >= 0) return named === weekday ? [0, 7] : [(named - weekday + 7) % 7];
  if (text.includes('tomorrow')) return [1];
  return /today|tonight|this/.test(text) ? [0] : [0, 1];
}

function candidateHours(text: string, hourText: string, isOnNamedDay: boolean): number[] {
  const hour = Number(hourText);
  if (hour > 12 || (hourText.startsWith('0') && !/p\.?m/.test(text))) return [hour];
  const [morning, evening] = [hour % 12, (hour % 12) + 12];
  const isAm = /[\d ]a\.?m|morning/.test(text);
  // "Tonight at 1" is in the small hours of tomorrow.
  if (text.includes('night') && (isAm || (morning < 5 && !/p\.?m/.test(text))))
    return /tonight|[wy] night/.test(text) ? [morning + 24] : [morning];
  if (isAm) return [morning];
  if (/p\.?m|afternoon|evening|night/.test(text)) return [evening];
  // On a named day, "the next occurrence" cannot decide between morning and evening, so choose the waking hour.
  return isOnNamedDay ? [morning >= 6 ? morning : evening] : [morning, evening];
}

/** Returns the wall-clock time in the time zone at `moment`, encoded as a UTC timestamp. */
function wallTime(moment: number, { timeZone }: TimeContext): number {
  return Date.parse(`${new Date(moment).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`);
}

/** The inverse of `wallTime`. A wall-clock time that the change to summer time skips maps to one hour later. */
function momentAt(wall: number, context: TimeContext): number {
  const [before = wall, after = wall] = [wall - DAY_MS, wall + DAY_MS].map(
    (near) => wall - (wallTime(near, context) - near),
  );
  return wallTime(before, context) !== wall && wallTime(after, context) === wall ? after : before;
}

/** Formats a duration as in "1 hour and 30 minutes". */
export function formatDuration(ms: number): string {
  const seconds = Math.max(1, Math.round(ms / SECOND_MS));
  const parts = {
    day: Math.floor(seconds / 86_400),
    hour: Math.floor(seconds / 3600) % 24,
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
  };
  return joinItems(Object.entries(parts).flatMap(([unit, count]) => (count > 0 ? pluralise(count, unit) : [])));
}

export function formatInZone(moment: number, { timeZone }: TimeContext, parts: Intl.DateTimeFormatOptions): string {
  // Intl puts a narrow no-break space before "PM", which small displays lack.
  return new Intl.DateTimeFormat('en-US', { ...parts, timeZone }).format(moment).replace(/\s/g, ' ');
}

/** Formats a timestamp as "at 7:00 PM", "tomorrow at 7:00 AM" or "on Friday, March 8 at 7:00 AM". */
export function formatMoment(moment: number, context: TimeContext): string {
  const [day = 0, today = 0] = [moment, context.now].map((each) => Math.floor(wallTime(each, context) / DAY_MS));
  const date =
    ['', 'tomorrow '][day - today] ??
    `on ${formatInZone(moment, context, { weekday: 'long', month: 'long', day: 'numeric' })} `;
  return `${date}at ${formatInZone(moment, context, { timeStyle: 'short' })}`;
}
