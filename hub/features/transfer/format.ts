// Types, validation and the transcript builder that the readers of all import formats share.
import { z } from 'zod';
import { AIPError } from '../../../protocol/errors.ts';
import { describeIssue } from '../../../protocol/parse.ts';
import type { SessionRecord } from '../../../protocol/records/sessions.ts';
import type { ImportReport } from '../../../protocol/records/transfer.ts';
import type { BlockInput, SessionContents } from '../../core/memory/context/contents.ts';

const MAX_NAME_CHARS = 120;

export interface ImportedSession extends SessionContents {
  session: Partial<Pick<SessionRecord, 'id' | 'name' | 'defaultAgent' | 'tags' | 'createdAt' | 'updatedAt'>> & {
    metrics?: Partial<Pick<SessionRecord['metrics'], 'compactionCount' | 'invocationCount'>>;
  };
}

/**
 * An ISO 8601 timestamp, including the variants that Python and SQL print. A timestamp with no time zone is rejected,
 * because it could be a day off.
 */
export const time = z
  .string()
  .transform((text) => text.replace(' ', 'T').replace(/([+-]\d\d)(\d\d)$/, '$1:$2'))
  .pipe(z.iso.datetime({ offset: true, error: 'must be a time with its zone, such as 2026-01-06T10:30:00Z' }));

export const badFile = (problem: string, hint?: string) =>
  new AIPError('bad_request', `${problem}. Nothing was imported.`, { hint });

/** @param location Where `data` is in the file, for the error message, such as "Block 12". */
export function parseAt<Schema extends z.ZodType>(location: string, schema: Schema, data: unknown): z.output<Schema> {
  const { success, data: parsed, error } = schema.safeParse(data, { reportInput: true });
  if (success) return parsed;
  throw badFile(`${location}: ${error.issues.map(describeIssue)[0]?.replace(/^The input/, 'it')}`);
}

export const nameFrom = (title?: string | null) =>
  title
    ?.replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, MAX_NAME_CHARS)
    .toWellFormed() || undefined;

/**
 * Builds blocks from a chat, as the hub would have stored it: one block for each exchange, and one for each tool call.
 */
export class Transcript {
  readonly blocks: BlockInput[] = [];
  readonly #leftOut: ImportReport['leftOut'];

  constructor(leftOut: ImportReport['leftOut']) {
    this.#leftOut = leftOut;
  }

  addMessage(role: string, content: string, createdAt?: string): void {
    if (content.trim() === '') return;
    const last = this.blocks.at(-1);
    if (role !== 'user' && last?.type === 'conversation') last.content.push({ role, content });
    else this.blocks.push({ type: 'conversation', content: [{ role, content }], createdAt });
  }

  /** Counts one skipped item of this kind in the import report. */
  leaveOut(kind: string): void {
    const key =
      kind
        .replace(/[^\w ]/g, '')
        .replace(/^_+/, '')
        .slice(0, 40) || 'other';
    this.#leftOut[key] = (Object.hasOwn(this.#leftOut, key) ? (this.#leftOut[key] ?? 0) : 0) + 1;
  }

  toSession(name: string | undefined, tag: string): ImportedSession {
    const [first] = this.blocks;
    const opening =
      first?.type === 'conversation' ? nameFrom(first.content[0]?.content.slice(0, MAX_NAME_CHARS / 2)) : undefined;
    const session = {
      name: name ?? opening,
      tags: [tag],
      createdAt: first?.createdAt,
      updatedAt: this.blocks.at(-1)?.createdAt,
    };
    return { session, blocks: this.blocks, lists: [], preferences: [] };
  }
}
