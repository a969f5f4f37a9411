import type { ContextSelection } from '../../protocol/invoke.ts';
import type { Block } from '../../protocol/records/blocks.ts';
import { prepared } from '../store/prepared.ts';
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
  const { session, includeBlocks = [] } = selection;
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

  if (includeBlocks.length > 0)
    (await candidates(db, selection).where('id', 'in', includeBlocks).execute()).forEach(take);
  if (session !== undefined) {
    const limit = Math.min(selection.historyBlocks ?? MAX_CANDIDATES, MAX_CANDIDATES);
    const { pinned, history } = await candidatesIn(db, { ...selection, session, limit });
    pinned.forEach(take);
    const historyBudget = selection.maxTokens - tokenCount;
    for (const block of history) {
      // History has no gaps, except around a block that could never fit: one pasted log must not hide all before it.
      if (!take(block) && block.tokens <= historyBudget) break;
    }
  }
  return { session, tokenCount, blocksIncluded: chosen.size, blocks: () => blocksAt(db, [...chosen]) };
}

type Within = ContextSelection & { session: string; limit: number };

async function candidatesIn(db: Database, within: Within): Promise<{ pinned: Candidate[]; history: Candidate[] }> {
  const { session, limit, includeByTag, excludeByTag, includePinned = true } = within;
  if (includePinned && !includeByTag?.length && !excludeByTag?.length) {
    return {
      pinned: (await usualPinned(db, { session })).rows,
      history: (await usualHistory(db, { session, limit })).rows,
    };
  }
  return {
    pinned: includePinned ? await pinnedIn(db, within).execute() : [],
    history: await historyIn(db, within).execute(),
  };
}

/** The newest first. */
function candidates(db: Database, { excludeByTag = [] }: ContextSelection) {
  const blocks = db.selectFrom('blocks').select(['seq', 'tokens']).orderBy('seq', 'desc');
  return excludeByTag.length > 0 ? blocks.where('id', 'not in', taggedWith(db, 'block_tags', excludeByTag)) : blocks;
}

function pinnedIn(db: Database, within: Omit<Within, 'limit'>) {
  return candidates(db, within).where('session_id', '=', within.session).where(IS_PINNED).limit(MAX_CANDIDATES);
}

function historyIn(db: Database, within: Within) {
  const { session, limit, includeByTag = [], includePinned = true } = within;
  let blocks = candidates(db, within).where('session_id', '=', session).limit(limit);
  if (includeByTag.length > 0) blocks = blocks.where('id', 'in', taggedWith(db, 'block_tags', includeByTag));
  return includePinned ? blocks : blocks.where('pinned', '=', 0);
}

const usualPinned = prepared((db, within: { session: string }) => pinnedIn(db, within));
const usualHistory = prepared((db, within: { session: string; limit: number }) => historyIn(db, within));
