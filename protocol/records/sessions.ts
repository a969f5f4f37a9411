import { z } from 'zod';
import { agentId, name, reference, references, tags } from '../fields.ts';

/** Which of a session's blocks a copy starts with: all of them, unless an `include` filter is given. */
const blockCopyFilter = z.object({
  /** Block ids, or the words `summaries` and `pinned`. */
  includeBlocks: references.optional(),
  includeByTag: tags.optional(),
  excludeByTag: tags.optional(),
  includePinned: z.boolean().optional(),
});

export const SESSION_ID = /^sess_[\w-]{1,19}$/;

export const sessionChange = z.object({ name, defaultAgent: agentId, tags }).partial();
export const sessionFork = sessionChange.extend(blockCopyFilter.shape);

export const newSession = sessionFork.extend({
  name,
  /** An id of your choosing, for firmware that names its session. */
  id: z.string().regex(SESSION_ID, 'must be "sess_" and then up to 19 letters, digits, "_" or "-"').optional(),
  fromSession: reference.optional(),
});

export type BlockCopyFilter = z.infer<typeof blockCopyFilter>;
export type SessionChange = z.infer<typeof sessionChange>;
export type SessionFork = z.infer<typeof sessionFork>;
export type NewSession = z.infer<typeof newSession>;

export interface SessionRecord {
  id: string;
  name: string;
  defaultAgent: string | null;
  tags: string[];
  metrics: {
    totalTokens: number;
    maxTokens: number;
    tokensRemainingPct: number;
    compactionCount: number;
    blockCount: number;
    invocationCount: number;
  };
  createdAt: string;
  updatedAt: string;
  /** Set only by `sessions.get`: the ids of the session's latest blocks, and of its pinned blocks. */
  blocks?: string[];
  pinnedBlocks?: string[];
}
