// Search by words, ranked by BM25.
import { isPostgres } from '../../../base/store/dialect.ts';
import type { Database } from '../../../base/store/tables.ts';
import { hasPhrase, phrasesOf, type Query } from '../text/query.ts';
import { rankInSqlite } from './fts5.ts';
import { rankInPostgres } from './gin.ts';
import type { Scope } from './scope.ts';

const MAX_RANKED_PASSAGES = 200;

/**
 * Returns the best passages by id, each with a strength from 0 to 1. BM25 scores have no fixed scale, so the best
 * passage gets the fraction of the query's phrases that it contains, and the others are scaled in proportion.
 *
 * @param minResults The fewest results to return, provided that so many passages match.
 */
export async function matchWords(
  db: Database,
  query: Query,
  scope: Scope,
  minResults: number,
): Promise<Map<number, number>> {
  const phrases = phrasesOf(query);
  if (phrases.length === 0) return new Map();
  const rows = await (isPostgres(db) ? rankInPostgres : rankInSqlite)(db, query, scope, {
    maxResults: MAX_RANKED_PASSAGES,
    minResults,
  });
  const [best] = rows;
  if (!best) return new Map();
  const { terms = '' } =
    (await db.selectFrom('passage_terms').select('terms').where('rowid', '=', best.rowid).executeTakeFirst()) ?? {};
  const share = phrases.filter((phrase) => hasPhrase(terms, phrase)).length / phrases.length;
  return new Map(rows.map(({ rowid, rank }) => [rowid, (share * rank) / best.rank]));
}
