import type { Block } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { blocksAt } from '../sessions/blocks.ts';
import { type Candidate, type Filter, historyOf, isUnfiltered, named, recentSpan, standingIn } from './candidates.ts';

/** The most blocks of history that one invocation considers. */
const MAX_HISTORY = 5000;

/** What an agent is shown. The text is read only if the agent asks for it. */
export interface Context {
  /** The session it was drawn from. */
  session?: string;
  tokenCount: number;
  blocksIncluded: number;
  /** How many of them enrichment has added. */
  enriched?: number;
  /** Oldest first, after any that stand for others. */
  blocks(): Promise<Block[]>;
}

/** What enrichment offers, the best first: a stored block, or one that is made for the occasion. */
export type Offer = Candidate | Block;

export interface Selection extends Filter {
  includeBlocks?: string[];
  maxTokens: number;
  historyBlocks?: number;
  enrichment?: {
    offers: Offer[];
    maxTokens: number;
    /** Whether it comes on top of `maxTokens`, and not out of it. */
    isExtra: boolean;
  };
}

class Basket {
  readonly #stored = new Set<number>();
  readonly #made: Block[] = [];
  tokens = 0;

  get size(): number {
    return this.#stored.size + this.#made.length;
  }

  /** Tells whether the block is now in. It is not if that would take the basket over `limit`. */
  take(offer: Offer, limit: number): boolean {
    if ('seq' in offer && this.#stored.has(offer.seq)) return true;
    const tokens = 'seq' in offer ? offer.tokens : offer.metadata.tokenCount;
    if (this.tokens + tokens > limit) return false;
    if ('seq' in offer) this.#stored.add(offer.seq);
    else this.#made.push(offer);
    this.tokens += tokens;
    return true;
  }

  async blocks(db: Database): Promise<Block[]> {
    return [...this.#made, ...summariesFirst(await blocksAt(db, [...this.#stored]))];
  }
}

const summariesFirst = (blocks: Block[]) =>
  blocks.sort((a, b) => Math.sign(b.metadata.compactionLevel) - Math.sign(a.metadata.compactionLevel));
const limitOf = ({ historyBlocks = MAX_HISTORY }: Selection) => Math.min(historyBlocks, MAX_HISTORY);

/**
 * Fills a token budget, never exceeding it: first the blocks named by id, then the pinned ones, the summaries, what
 * enrichment offers, and the history from the newest back. The caller has checked all of it against the grant.
 */
export async function selectContext(db: Database, selection: Selection): Promise<Context> {
  const whole = await wholeHistory(db, selection);
  if (whole) return whole;

  const { session, includeBlocks = [], enrichment } = selection;
  const basket = new Basket();
  let budget = selection.maxTokens;
  /** So that neither summaries nor enrichment can leave the conversation no room. */
  const halfOfTheRest = () => basket.tokens + (budget - basket.tokens) / 2;

  const { pinned, summaries } = await standingIn(db, selection);
  for (const block of [...(await named(db, includeBlocks, selection)), ...pinned]) basket.take(block, budget);
  const forSummaries = halfOfTheRest();
  for (const block of summaries) basket.take(block, forSummaries);

  const before = { tokens: basket.tokens, size: basket.size };
  if (enrichment) {
    const room = enrichment.isExtra ? Infinity : session ? halfOfTheRest() : budget;
    for (const offer of enrichment.offers) basket.take(offer, Math.min(before.tokens + enrichment.maxTokens, room));
    if (enrichment.isExtra) budget += basket.tokens - before.tokens;
  }
  const enriched = enrichment && basket.size - before.size;

  const forHistory = budget - basket.tokens;
  for await (const page of historyOf(db, selection, limitOf(selection))) {
    // History has no gaps, except around a block that could never fit: one pasted log must not hide all before it.
    if (page.some((block) => !basket.take(block, budget) && block.tokens <= forHistory) || basket.tokens === budget)
      break;
  }
  return { session, tokenCount: basket.tokens, blocksIncluded: basket.size, enriched, blocks: () => basket.blocks(db) };
}

/** The usual case, a history of short exchanges that fits as it is, is settled by the database in one row. */
async function wholeHistory(db: Database, selection: Selection): Promise<Context | undefined> {
  const { session, includeBlocks, maxTokens, enrichment } = selection;
  if (session === undefined || includeBlocks?.length || enrichment || !isUnfiltered(selection)) return undefined;
  const span = await recentSpan(db, session, selection.historyBlocks);
  if (!span || span.tokens > maxTokens) return undefined;

  const { pinned, summaries } = await standingIn(db, selection);
  const older = [...pinned, ...summaries].filter(({ seq }) => seq < span.first);
  const tokenCount = older.reduce((sum, { tokens }) => sum + tokens, span.tokens);
  if (tokenCount > maxTokens) return undefined;
  const blocks = async () =>
    summariesFirst(await blocksAt(db, [...older.map(({ seq }) => seq), ...(await span.positions())]));
  return { session, tokenCount, blocksIncluded: older.length + span.count, blocks };
}
