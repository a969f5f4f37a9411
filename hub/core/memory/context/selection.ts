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

class ContextBuilder {
  readonly #stored = new Set<number>();
  readonly #synthetic: Block[] = [];
  tokens = 0;

  get size(): number {
    return this.#stored.size + this.#synthetic.length;
  }

  /** Tells whether the block is now in. It is not if that would take the basket over `limit`. */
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
 * Fills a token budget, never exceeding it: first the blocks named by id, then the pinned ones, the summaries, what
 * enrichment offers, and the history from the newest back. The caller has checked all of it against the grant.
 */
export async function selectContext(db: Database, selection: Selection): Promise<Context> {
  const whole = await selectWithoutPaging(db, selection);
  if (whole) return whole;

  const { session, includeBlocks = [], enrichment } = selection;
  const builder = new ContextBuilder();
  let budget = selection.maxTokens;
  /** So that neither summaries nor enrichment can leave the conversation no room. */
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
    // History has no gaps, except around a block that could never fit: one pasted log must not hide all before it.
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

/** The usual case, a history of short exchanges that fits as it is, is settled by the database in one row. */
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
