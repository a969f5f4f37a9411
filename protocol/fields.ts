// Fields that several frames and records share.
import { z } from 'zod';
import { LIMITS } from './constants.ts';

const ONE_LINE = /^[^\p{Cc}\u202a-\u202e\u2066-\u2069]*$/u;

/** A short line that the owner will read, free of the characters that could disguise it in a terminal. */
export const line = (maxChars: number) =>
  z.string().trim().min(1).max(maxChars).regex(ONE_LINE, 'must not contain control characters');

/** An id that refers to a record. The schema does not check that the record exists. */
export const reference = line(64);

export const name = line(120);
export const MAX_TAGS = 64;
export const tags = z.array(line(64)).max(MAX_TAGS);
export const references = z.array(reference).max(256);

/**
 * A stream's id, chosen by the device. It is ASCII so that a frame's other fields always fit the smallest `maxFrame`.
 */
export const streamId = z
  .string()
  .min(1)
  .max(LIMITS.streamIdChars)
  .regex(/^[\x20-\x7e]*$/, 'must be printable ASCII');

export const agentId = z
  .string()
  .max(LIMITS.hubIdChars)
  .regex(/^[A-Za-z0-9][\w.-]*$/, 'must be letters, digits, ".", "_" and "-", starting with a letter or digit');

/** Text of up to `maxChars` characters that is not blank. */
export const message = (maxChars: number) => z.string().max(maxChars).regex(/\S/, 'must not be empty');

export const count = z.int().min(0);
export const timestamp = z.iso.datetime();
export const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// address' }).max(2048);

/** The input of an operation that takes only an id. */
export const byId = z.object({ id: reference });

export const nothing = z.object({});
