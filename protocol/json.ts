import { tooDeep } from './cbor-reader.ts';
import { LIMITS } from './constants.ts';
import { AIPError } from './errors.ts';
import { setMember } from './objects.ts';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses JSON from outside, within the nesting limit. Malformed input throws an error with the given code. */
export function readJson(input: Uint8Array | string, code: 'bad_frame' | 'bad_request'): unknown {
  let text: string;
  try {
    text = typeof input === 'string' ? input : utf8.decode(input);
  } catch {
    throw new AIPError(code, 'The JSON is not UTF-8.');
  }
  if (isDeeperThan(text, LIMITS.nesting)) throw tooDeep();
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the input, which may hold a secret.
    const position = /position (\d+)/.exec(String(error))?.[1];
    throw new AIPError(code, `The JSON is malformed ${position ? `at character ${position}` : 'or cut short'}.`);
  }
}

/** Like `readJson`, but returns `undefined` for any invalid input. */
export function jsonOrNothing(input: Uint8Array | string): unknown {
  try {
    return readJson(input, 'bad_request');
  } catch {
    return undefined;
  }
}

/**
 * Checks the nesting depth without parsing, so that a megabyte of brackets is refused at the first one over the limit.
 */
export function isDeeperThan(text: string, limit: number): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (inString) {
      if (char === '\\') index++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > limit) return true;
  }
  return false;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);
}

/** JSON with its keys in order, so that equal data gives equal text. */
export const canonicalJson = (value: unknown): string => JSON.stringify(sorted(value));

function sorted(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sorted);
  if (!isRecord(value)) return value;
  if (typeof value.toJSON === 'function') return sorted(value.toJSON());
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) setMember(copy, key, sorted(value[key]));
  return copy;
}
