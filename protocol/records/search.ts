import { z } from 'zod';
import { message, references, tags } from '../fields.ts';
import { type BlockType, blockType } from './blocks.ts';

/** A score below this is not a match, as the AIP specification defines it. */
export const MATCH_SCORE = 0.7;

export const searchRequest = z.object({
  /** Words, or a whole question. A phrase in quotes must match exactly. */
  query: message(2000),
  sessions: references.optional(),
  /** Only blocks that have any of these tags. */
  tags: tags.optional(),
  types: z.array(blockType).max(16).optional(),
  limit: z.int().min(1).max(100).optional(),
  minScore: z.number().min(0).max(1).optional(),
  /** `lexical` skips semantic search, even if the hub has an embedder. */
  mode: z.enum(['lexical', 'hybrid']).optional(),
});

export type SearchRequest = z.infer<typeof searchRequest>;

export interface SearchHit {
  blockId: string;
  sessionId: string;
  sessionName: string;
  type: BlockType;
  score: number;
  snippet: string;
  /** The start and end offsets of the query's words in the snippet. */
  highlights: [number, number][];
  tags: string[];
  createdAt: string;
}

export interface SearchFacts {
  /** The number of matches, counted only among the best few hundred passages. */
  totalMatches: number;
  /** Milliseconds. */
  searchTime: number;
  mode: 'lexical' | 'hybrid';
  /** Why the results may be incomplete. */
  hint?: string;
}

export interface SearchResult extends SearchFacts {
  results: SearchHit[];
}

/** The progress of background indexing, tagging and embedding. */
export interface IndexStatus {
  blocks: number;
  /** Blocks that cannot be found yet. */
  unindexed: number;
  /** Blocks that have yet to be tagged again after a change of the rules. */
  untagged: number;
  passages: number;
  embedder?: { model: string; embedded: number; fault?: string };
}
