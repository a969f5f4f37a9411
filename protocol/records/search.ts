import { z } from 'zod';
import { message, references, tags } from '../fields.ts';
import { type BlockType, blockType } from './blocks.ts';

/** A score below this is no match, as AIP has it. */
export const MATCH_SCORE = 0.7;

export const searchRequest = z.object({
  /** Words, or a whole question. What is in quotes must be there as it stands. */
  query: message(2000),
  sessions: references.optional(),
  /** Only blocks with any of these. */
  tags: tags.optional(),
  types: z.array(blockType).max(16).optional(),
  limit: z.int().min(1).max(100).optional(),
  minScore: z.number().min(0).max(1).optional(),
  /** `lexical` leaves meaning out, even where the hub has an embedder. */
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
  /** Where the query's words are in the snippet, from and to. */
  highlights: [number, number][];
  tags: string[];
  createdAt: string;
}

export interface SearchFacts {
  /** Among the best few hundred passages. */
  totalMatches: number;
  /** Milliseconds. */
  searchTime: number;
  mode: 'lexical' | 'hybrid';
  /** Why the results may be short of what they could be. */
  hint?: string;
}

export interface SearchResult extends SearchFacts {
  results: SearchHit[];
}

/** How far the work behind the replies has come. */
export interface IndexStatus {
  blocks: number;
  /** Blocks that cannot be found yet. */
  unindexed: number;
  /** Blocks that have yet to be tagged by rules that were changed. */
  untagged: number;
  passages: number;
  embedder?: { model: string; embedded: number; fault?: string };
}
