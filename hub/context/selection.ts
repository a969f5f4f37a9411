import type { ContextSelection } from '../../protocol/invoke.ts';
import type { Block } from '../../protocol/records/blocks.ts';
import type { Database } from '../store/tables.ts';
import { blocksAt, IS_PINNED } from './blocks.ts';
import { taggedWith } from './tags.ts';

/** The most blocks of each kind (pinned, recent) that one invocation considers. */
const MAX_CANDIDATES = 5000;

/** What an agent is shown. The text is read only if the agent asks for it. */
export interface Context {
  /** The session it was drawn from. */
  session?: string;
  tokenCount: number;
  blocksIncluded: number;
  /** Oldest first. */
  blocks(): Promise<Block[]>;
}

interface Candidate {
  seq: number;
  tokens: number;
}

/**
 * Fills a token budget, never exceeding it: first the blocks named by id, then the pinned ones, then the session's
 * history from the newest back. The caller has checked the session and the ids against the grant.
 */
export async function selectContext(
  db: Database,
  selection: ContextSelection & { maxTokens: number; historyBlocks?: number },
): Promise<Context> {
  const { session, includeBlocks = [], includeByTag = [], excludeByTag = [], includePinned = true } = selection;
  const chosen = new Set<number>();
  let tokenCount = 0;

  /** Whether the block is now in. */
  function take({ seq, tokens }: Candidate): boolean {
    if (chosen.has(seq)) return true;
    if (tokenCount + tokens > selection.maxTokens) return false;
    chosen.add(seq);
    tokenCount += tokens;
    return true;
  }

  let blocks = db.selectFrom('blocks').select(['seq', 'tokens']).orderBy('seq', 'desc');
  if (excludeByTag.length > 0) blocks = blocks.where('id', 'not in', taggedWith(db, 'block_tags', excludeByTag));
  if (includeBlocks.length > 0) (await blocks.where('id', 'in', includeBlocks).execute()).forEach(take);

  if (session !== undefined) {
    blocks = blocks.where('session_id', '=', session);
    if (includePinned) (await blocks.where(IS_PINNED).limit(MAX_CANDIDATES).execute()).forEach(take);

    if (includeByTag.length > 0) blocks = blocks.where('id', 'in', taggedWith(db, 'block_tags', includeByTag));
    if (!includePinned) blocks = blocks.where('pinned', '=', 0);
    const historyBudget = selection.maxTokens - tokenCount;
    for (const block of await blocks
      .limit(Math.min(selection.historyBlocks ?? MAX_CANDIDATES, MAX_CANDIDATES))
      .execute()) {
      // History has no gaps, except around a block that could never fit: one pasted log must not hide all before it.
      if (!take(block) && block.tokens <= historyBudget) break;
    }
  }
  return { session, tokenCount, blocksIncluded: chosen.size, blocks: () => blocksAt(db, [...chosen]) };
}
