import type { z } from 'zod';
import { AIPError } from './errors.ts';
import { isRecord } from './json.ts';

/**
 * Checks data from outside against a schema, or throws a `bad_request` that names the field.
 * A field that is `null` counts as absent, which is how many firmware libraries spell a missing string.
 */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const given = withoutNulls(input);
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  // Passing any option makes zod slower, so parse again with `reportInput` only after a failure.
  const [issue] = schema.safeParse(given, { reportInput: true }).error?.issues ?? [];
  const isOversize = issue?.code === 'too_big' && issue.origin === 'string' && Number(issue.maximum) > LONG_TEXT_CHARS;
  throw new AIPError(isOversize ? 'too_large' : 'bad_request', issue ? `${describeIssue(issue)}.` : 'Bad input.');
}

/** Exceeding a length limit above this is `too_large` (a prompt). Exceeding a lower one is `bad_request` (a name). */
const LONG_TEXT_CHARS = 4096;

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map',
  record: 'a map',
};

/** Says what is wrong with a field without quoting its value, which may be a secret. Needs `reportInput`. */
export function describeIssue(issue: z.core.$ZodIssue): string {
  const field = issue.path.length > 0 ? `"${issue.path.join('.')}"` : 'The input';
  return `${field} ${faultOf(issue)}`;
}

function faultOf(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined && issue.code !== 'custom') return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.map(String).join(', ')}`;
    case 'too_big':
      return bound('at most', issue.maximum, issue.origin);
    case 'too_small':
      return issue.minimum === 1 && issue.origin in UNITS
        ? 'must not be empty'
        : bound('at least', issue.minimum, issue.origin);
    case 'invalid_key':
      return issue.issues[0] ? faultOf(issue.issues[0]) : issue.message;
    case 'invalid_union':
      if ('options' in issue && Array.isArray(issue.options)) return `must be one of ${issue.options.join(', ')}`;
      return issue.message.startsWith('must') ? issue.message : 'has the wrong form';
    default:
      return issue.message;
  }
}

const UNITS: Record<string, string> = { string: 'characters', array: 'items' };

function bound(side: string, limit: number | bigint, origin: string): string {
  return origin in UNITS ? `must have ${side} ${limit} ${UNITS[origin]}` : `must be ${side} ${limit}`;
}

function withoutNulls(input: unknown): unknown {
  if (!isRecord(input) || !Object.values(input).includes(null)) return input;
  return Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
}
