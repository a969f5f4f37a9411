import { messageOf } from '../../../../protocol/errors.ts';
import type { Block } from '../../../../protocol/records/blocks.ts';
import {
  MATCH_SCORE,
  type SearchFacts,
  type SearchRequest,
  type SearchResult,
} from '../../../../protocol/records/search.ts';
import type { Settings } from '../../../base/settings/schema.ts';
import type { Store } from '../../../base/store/store.ts';
import type { Database } from '../../../base/store/tables.ts';
import { getBlock } from '../sessions/blocks.ts';
import { requireSession } from '../sessions/sessions.ts';
import { searchableText } from '../text/passages.ts';
import { parseQuery, type Query } from '../text/query.ts';
import { snippetOf } from '../text/snippet.ts';
import type { Indexer } from './indexer.ts';
import { matchWords } from './lexical.ts';
import { passagesIn, type Scope } from './scope.ts';

const DEFAULT_LIMIT = 10;
/** The share of a hybrid score that comes from vector similarity. Recall hardly changes between 1/3 and 2/3. */
const SEMANTIC_WEIGHT = 0.5;
/** The weight that a word match keeps even if the model finds no similarity, as in a language that it does not know. */
const MIN_LEXICAL_WEIGHT = 0.05;

/** A block that a search found. `span` and `relevance` are those of its best passage. */
export interface Match {
  id: string;
  seq: number;
  tokens: number;
  createdAt: number;
  span: [start: number, end: number];
  /** At most 1. A negative value means that the block does not match. */
  relevance: number;
}

type Ranking = Pick<SearchFacts, 'mode' | 'hint'> & { matches: Match[] };

export const passageOf = (block: Block, { span }: Match) => searchableText(block).slice(...span);

/** Turns the relevances of passages into one match for each block, best first. */
export async function loadMatches(db: Database, relevances: Map<number, number>, scope: Scope): Promise<Match[]> {
  const rows = await passagesIn(db, { sessions: scope.sessions })
    .innerJoin('blocks', 'blocks.seq', 'passages.block_seq')
    .select(['passages.id as passage', 'blocks.id', 'seq', 'tokens', 'created_at', 'start_at', 'end_at'])
    .where('passages.id', 'in', [...relevances.keys()])
    .execute();
  const matches = rows
    .map(
      ({ passage, id, seq, tokens, created_at, start_at, end_at }): Match => ({
        id,
        seq,
        tokens,
        createdAt: created_at,
        span: [start_at, end_at],
        relevance: relevances.get(passage) ?? 0,
      }),
    )
    .sort((a, b) => b.relevance - a.relevance || b.seq - a.seq);
  const seen = new Set<string>();
  return matches.filter(({ id }) => !seen.has(id) && seen.add(id));
}

/** Search by words and, once there is an embedder, by meaning too. */
export class Search {
  readonly #options: { store: Store; indexer: Indexer; settings: Pick<Settings, 'search'> };

  constructor(options: { store: Store; indexer: Indexer; settings: Pick<Settings, 'search'> }) {
    this.#options = options;
  }

  async find(
    { query: text, limit = DEFAULT_LIMIT, minScore = MATCH_SCORE, mode }: SearchRequest,
    scope: Scope,
  ): Promise<SearchResult> {
    const began = performance.now();
    const { read } = this.#options.store;
    const query = parseQuery(text);
    const { matches, ...facts } = await this.rank(text, query, scope, { mode, limit });
    const passing = matches.filter((match) => scoreOf(match) >= minScore);
    const results: SearchResult['results'] = [];
    for (const match of passing.slice(0, limit)) {
      const block = await getBlock(read, match.id);
      const { id: blockId, sessionId, type, metadata, createdAt } = block;
      const { name: sessionName } = await requireSession(read, sessionId);
      const excerpt = snippetOf(passageOf(block, match), query);
      results.push({
        blockId,
        sessionId,
        sessionName,
        type,
        score: scoreOf(match),
        ...excerpt,
        tags: metadata.tags,
        createdAt,
      });
    }
    return { results, totalMatches: passing.length, searchTime: Math.round(performance.now() - began), ...facts };
  }

  async rank(
    text: string,
    query: Query,
    scope: Scope,
    { mode, limit = DEFAULT_LIMIT }: Pick<SearchRequest, 'mode' | 'limit'> = {},
  ): Promise<Ranking> {
    const { store, indexer, settings } = this.#options;
    const embedder = mode === 'lexical' ? undefined : indexer.currentEmbedder();
    let hint = (await indexer.catchUp()) ? undefined : 'The newest blocks are still being indexed.';
    const words = await matchWords(store.read, query, scope, limit);
    const cosines =
      embedder &&
      (await indexer.vectors.match(embedder, text, scope, [...words.keys()]).catch((error: unknown) => {
        hint = `Only words were matched: ${messageOf(error)}`;
      }));
    if (!cosines) {
      if (mode === 'hybrid') hint ??= 'Only words were matched, as the hub has no embedder. See `aip setup search`.';
      return { matches: await loadMatches(store.read, words, scope), mode: 'lexical', hint };
    }

    const floor = settings.search.minSimilarity;
    const relevances = new Map<number, number>();
    for (const passage of query.required.length > 0 ? words.keys() : [...words.keys(), ...cosines.keys()]) {
      const [strength, meaning] = [words.get(passage), ((cosines.get(passage) ?? floor) - floor) / (1 - floor)];
      const combined = SEMANTIC_WEIGHT * meaning + (1 - SEMANTIC_WEIGHT) * (strength ?? 0);
      relevances.set(passage, strength === undefined ? combined : Math.max(combined, MIN_LEXICAL_WEIGHT * strength));
    }
    return { matches: await loadMatches(store.read, relevances, scope), mode: 'hybrid', hint };
  }
}

function scoreOf({ relevance }: Match): number {
  const score = MATCH_SCORE + relevance * (relevance < 0 ? 1 : 1 - MATCH_SCORE);
  return Math.max(0, Math.floor(1000 * score + 1e-6) / 1000);
}
