import type { z } from 'zod';
import { isRecord } from './json.ts';

const BOOLEANS = new Map(
  Object.entries({ true: true, yes: true, on: true, 1: true, false: false, no: false, off: false, 0: false }),
);

const FROM_TEXT: Record<string, (text: string) => unknown> = {
  number: (text) => (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text),
  boolean: (text) => BOOLEANS.get(text.toLowerCase()) ?? text,
  array: (text) => text.split(',').flatMap((item) => item.trim() || []),
};

/**
 * For input in which every value is text (a query string, the environment, a settings file): converts the values for
 * which `schema` wants a number, a boolean or a list. The result still has to be parsed.
 */
export function coerce(schema: z.ZodType, input: Record<string, unknown>): Record<string, unknown> {
  const coerced = structuredClone(input);
  for (const issue of schema.safeParse(input, { reportInput: true }).error?.issues ?? []) {
    if (issue.code !== 'invalid_type' || typeof issue.input !== 'string') continue;
    const convert = FROM_TEXT[issue.expected];
    const parent = valueAt(coerced, issue.path.slice(0, -1));
    if (convert && isRecord(parent)) parent[String(issue.path.at(-1))] = convert(issue.input.trim());
  }
  return coerced;
}

export function valueAt(data: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined),
    data,
  );
}
