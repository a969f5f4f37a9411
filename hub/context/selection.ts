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

type Selection = ContextSelection & { maxTokens: number; historyBlocks?: number };

interface Candidate {
  seq: number;
  tokens: number;
}

/**
 * Fills a token budget, never exceeding it: first the blocks named by id, then the pinned ones, then the session's
 * history from the newest back. The caller has checked the session and the ids against the grant.
 */
export async function selectContext(db: Database, selection: Selection): Promise<Context> {
  const { session, includeBlocks = [] } = selection;
  const whole = await wholeHistory(db, selection);
  if (whole) return whole;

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
    const { pinned, history } = await candidatesIn(db, { ...selection, session, limit: limitOf(selection) });
    pinned.forEach(take);
    const historyBudget = selection.maxTokens - tokenCount;
    for (const block of history) {
      // History has no gaps, except around a block that could never fit: one pasted log must not hide all before it.
      if (!take(block) && block.tokens <= historyBudget) break;
    }
  }
  return { session, tokenCount, blocksIncluded: chosen.size, blocks: () => blocksAt(db, [...chosen]) };
}

const limitOf = ({ historyBlocks = MAX_CANDIDATES }: Selection) => Math.min(historyBlocks, MAX_CANDIDATES);

const isUnfiltered = ({ includeByTag, excludeByTag, includePinned = true }: ContextSelection) =>
  includePinned && !includeByTag?.length && !excludeByTag?.length;

/** The usual case, a history of short exchanges that fits as it is, is settled by the database in one row. */
async function wholeHistory(db: Database, selection: Selection): Promise<Context | undefined> {
  const { session, includeBlocks, maxTokens } = selection;
  if (session === undefined || includeBlocks?.length || !isUnfiltered(selection)) return undefined;
  const [span] = (await historySpan(db, { session, limit: limitOf(selection) })).rows;
  if (!span?.count) return undefined;
  const older = (await usualPinned(db, { session })).rows.filter(({ seq }) => seq < span.first);
  const tokenCount = older.reduce((sum, { tokens }) => sum + tokens, span.tokens);
  if (tokenCount > maxTokens) return undefined;

  const blocks = async () => {
    const inSpan = candidates(db, {})
      .where('session_id', '=', session)
      .where((where) => where.between('seq', span.first, span.last));
    return blocksAt(
      db,
      [...older, ...(await inSpan.execute())].map(({ seq }) => seq),
    );
  };
  return { session, tokenCount, blocksIncluded: older.length + span.count, blocks };
}

type Within = ContextSelection & { session: string; limit: number };

async function candidatesIn(db: Database, within: Within): Promise<{ pinned: Candidate[]; history: Candidate[] }> {
  const { session, limit, includePinned = true } = within;
  if (isUnfiltered(within)) {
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
const historySpan = prepared((db, within: { session: string; limit: number }) =>
  db
    .selectFrom(historyIn(db, within).as('recent'))
    .select(({ fn }) => [
      fn.countAll<number>().as('count'),
      fn.sum<number>('tokens').as('tokens'),
      fn.min('seq').as('first'),
      fn.max('seq').as('last'),
    ]),
);
