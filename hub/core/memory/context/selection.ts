import type { Block } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { blocksAt } from '../sessions/blocks.ts';
import {
  type Candidate,
  candidatesById,
  type Filter,
  findPinnedAndSummaries,
  historyPages,
  isUnfiltered,
  recentSpan,
} from './candidates.ts';

/** The most blocks of history that one invocation considers. */
const MAX_HISTORY = 5000;

/** The blocks selected for an agent's context. Their text is read only if the agent calls `blocks()`. */
export interface Context {
  /** The session that the context was selected from. */
  session?: string;
  tokenCount: number;
  blocksIncluded: number;
  /** How many of the included blocks were added by enrichment. */
  enriched?: number;
  /** Returns the blocks that enrichment generated, then the summaries, then the other blocks, oldest first. */
  blocks(): Promise<Block[]>;
}

/**
 * A block that enrichment proposes for the context: either a stored block, or one generated for this invocation. Lists
 * of offers are ordered best first.
 */
export type Offer = Candidate | Block;

export interface Selection extends Filter {
  includeBlocks?: string[];
  maxTokens: number;
  historyBlocks?: number;
  enrichment?: {
    offers: Offer[];
    maxTokens: number;
    /** Whether the enrichment budget is added to the selection's `maxTokens`, instead of being taken out of it. */
    isExtra: boolean;
  };
}

/** Collects the blocks of a context and counts their tokens. A stored block is included at most once. */
class ContextBuilder {
  readonly #stored = new Set<number>();
  readonly #synthetic: Block[] = [];
  tokens = 0;

  get size(): number {
    return this.#stored.size + this.#synthetic.length;
  }

  /** Adds a block unless that would take the total over `limit` tokens. Returns whether the block is included. */
  tryAdd(offer: Offer, limit: number): boolean {
    if ('seq' in offer && this.#stored.has(offer.seq)) return true;
    const tokens = 'seq' in offer ? offer.tokens : offer.metadata.tokenCount;
    if (this.tokens + tokens > limit) return false;
    if ('seq' in offer) this.#stored.add(offer.seq);
    else this.#synthetic.push(offer);
    this.tokens += tokens;
    return true;
  }

  async blocks(db: Database): Promise<Block[]> {
    return [...this.#synthetic, ...summariesFirst(await blocksAt(db, [...this.#stored]))];
  }
}

const summariesFirst = (blocks: Block[]) =>
  blocks.sort((a, b) => Math.sign(b.metadata.compactionLevel) - Math.sign(a.metadata.compactionLevel));
const historyLimitOf = ({ historyBlocks = MAX_HISTORY }: Selection) => Math.min(historyBlocks, MAX_HISTORY);

/**
 * Fills a token budget, never exceeding it: first the blocks named by id, then pinned blocks, summaries, enrichment
 * offers, and the history from newest to oldest. The selection must already have been checked against the grant.
 */
export async function selectContext(db: Database, selection: Selection): Promise<Context> {
  const whole = await selectWithoutPaging(db, selection);
  if (whole) return whole;

  const { session, includeBlocks = [], enrichment } = selection;
  const builder = new ContextBuilder();
  let budget = selection.maxTokens;
  /**
   * A token limit that uses half of the remaining budget, so that summaries and enrichment leave room for the history.
   */
  const halfOfTheRest = () => builder.tokens + (budget - builder.tokens) / 2;

  const { pinned, summaries } = await findPinnedAndSummaries(db, selection);
  for (const block of [...(await candidatesById(db, includeBlocks, selection)), ...pinned])
    builder.tryAdd(block, budget);
  const forSummaries = halfOfTheRest();
  for (const block of summaries) builder.tryAdd(block, forSummaries);

  const before = { tokens: builder.tokens, size: builder.size };
  if (enrichment) {
    const ceiling = enrichment.isExtra ? Infinity : session ? halfOfTheRest() : budget;
    for (const offer of enrichment.offers)
      builder.tryAdd(offer, Math.min(before.tokens + enrichment.maxTokens, ceiling));
    if (enrichment.isExtra) budget += builder.tokens - before.tokens;
  }
  const enriched = enrichment && builder.size - before.size;

  const forHistory = budget - builder.tokens;
  for await (const page of historyPages(db, selection, historyLimitOf(selection))) {
    // Stop at the first block that does not fit, so that the history has no gaps. The exception is a block too large
    // ever to fit, which is skipped: one pasted log must not hide everything before it.
    if (page.some((block) => !builder.tryAdd(block, budget) && block.tokens <= forHistory) || builder.tokens === budget)
      break;
  }
  return {
    session,
    tokenCount: builder.tokens,
    blocksIncluded: builder.size,
    enriched,
    blocks: () => builder.blocks(db),
  };
}

/**
 * Fast path for the usual case, an unfiltered history that fits the budget whole. The database totals it in one row.
 * Returns `undefined` if the fast path does not apply.
 */
async function selectWithoutPaging(db: Database, selection: Selection): Promise<Context | undefined> {
  const { session, includeBlocks, maxTokens, enrichment } = selection;
  if (session === undefined || includeBlocks?.length || enrichment || !isUnfiltered(selection)) return undefined;
  const span = await recentSpan(db, session, selection.historyBlocks);
  if (!span || span.tokens > maxTokens) return undefined;

  const { pinned, summaries } = await findPinnedAndSummaries(db, selection);
  const older = [...pinned, ...summaries].filter(({ seq }) => seq < span.first);
  const tokenCount = older.reduce((sum, { tokens }) => sum + tokens, span.tokens);
  if (tokenCount > maxTokens) return undefined;
  const blocks = async () =>
    summariesFirst(await blocksAt(db, [...older.map(({ seq }) => seq), ...(await span.positions())]));
  return { session, tokenCount, blocksIncluded: older.length + span.count, blocks };
}
