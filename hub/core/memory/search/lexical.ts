// Search by words, ranked by BM25.
import { isPostgres } from '../../../base/store/dialect.ts';
import type { Database } from '../../../base/store/tables.ts';
import { hasPhrase, phrasesOf, type Query } from '../text/query.ts';
import { rankInSqlite } from './fts5.ts';
import { rankInPostgres } from './gin.ts';
import type { Scope } from './scope.ts';

const MAX_RANKED_PASSAGES = 200;

/**
 * The best passages, each with a strength from 0 to 1. BM25 has no scale of its own, so the best one is given the share
 * of the query that it holds, and the others are in proportion.
 *
 * @param needed How many there should be, if so many match at all.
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
