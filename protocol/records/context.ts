// Compaction, tags, preferences, and the owner's rules for them.
import { z } from 'zod';
import { agentId, count, line, message, reference } from '../fields.ts';
import type { Block } from './blocks.ts';

export const compactionRequest = z.object({
  /** The blocks to compact. By default, all but the newest. */
  blocks: z.array(reference).min(1).max(10_000).optional(),
  /** How many of the newest blocks to leave uncompacted. */
  keep: count.max(10_000).optional(),
  preserveKeyDecisions: z.boolean().optional(),
});

export interface Compaction {
  /** `null` if there was nothing to compact. */
  summary: Block | null;
  method: 'model' | 'extractive';
  blocksCompacted: number;
  tokensBefore: number;
  tokensAfter: number;
  /** Why the model was not used. */
  hint?: string;
}

const tag = line(64);

export const TAG_KINDS = ['topics', 'decisions', 'technologies', 'entities', 'preferences'] as const;

export const contextRules = z.object({
  tagKinds: z.array(z.enum(TAG_KINDS)).max(16),
  /** A block that has any of the words or phrases gets the tag. */
  tagRules: z.array(z.object({ tag, words: z.array(line(100)).min(1).max(100) })).max(200),
  /** A session is compacted once it has this many tokens. 0 is never. */
  compactAt: z.union([z.literal(0), z.int().min(1000).max(100_000_000)], 'must be 0, or at least 1000'),
  /** The model agent that writes summaries. With "", summaries are extractive. */
  summariser: z.union([z.literal(''), agentId], 'must be the id of an agent, or ""'),
});

export const tagChange = z
  .object({
    tag,
    session: reference.optional(),
    action: z.enum(['rename', 'remove', 'pin', 'unpin']),
    to: tag.optional(),
  })
  .refine(({ action, to }) => (action === 'rename') === (to !== undefined), 'needs "to" for a rename, and only then');

export interface TagCount {
  tag: string;
  blocks: number;
}

const preferenceKey = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,63}$/u, 'must be up to 64 letters, digits, "_" or "-"');
export const preferenceName = z.object({
  key: preferenceKey,
  session: reference.optional(),
});
/**
 * Without `session`, the preference applies to every session if the caller is granted all of them, and otherwise to the
 * caller's own session.
 */
export const newPreference = preferenceName.extend({ value: message(500) });

export interface Preference {
  key: string;
  value: string;
  /** `null` if it was set for every session. */
  session: string | null;
  /** Where the preference was learned. Absent if it was set explicitly. */
  source?: { blockId: string; quote: string };
  updatedAt: string;
}

export type CompactionRequest = z.infer<typeof compactionRequest>;
export type ContextRules = z.infer<typeof contextRules>;
export type TagChange = z.infer<typeof tagChange>;
