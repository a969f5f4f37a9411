// BM25 ranking on SQLite, using the FTS5 extension.
import { sql } from 'kysely';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database } from '../../../base/store/tables.ts';
import { phrasesOf, type Query } from '../text/query.ts';
import { isInScope, type Scope } from './scope.ts';

/** A phrase that occurs in at least this many passages counts as common. */
const COMMON_PHRASE_PASSAGES = 2000;

/** No escaping is needed, because a term contains only letters, digits, "+" and "#". */
const quoted = (phrase: string) => `"${phrase}"`;
const matching = (db: Database, expression: string) =>
  db.selectFrom('passage_terms').where(sql<boolean>`passage_terms match ${expression}`);

function expressionOf(query: Query): string {
  return [...query.required.map(quoted), `(${phrasesOf(query).map(quoted).join(' OR ')})`].join(' AND ');
}

const cappedMatchCount = prepared((db, { phrase }: { phrase: string }) =>
  db
    .selectFrom(matching(db, phrase).select('rowid').limit(COMMON_PHRASE_PASSAGES).as('some'))
    .select(({ fn }) => fn.countAll<number>().as('count')),
);

/**
 * Returns an FTS5 expression for the passages worth ranking: those with a rare phrase, or with all of several common
 * phrases. Ranking is most of the cost of a search, and a passage with only one common phrase seldom ranks well.
 * Returns `undefined` if no phrase is common, or if there is only one phrase.
 */
async function prefilterExpression(db: Database, phrases: string[]): Promise<string | undefined> {
  const [rare, common]: [string[], string[]] = [[], []];
  for (const phrase of phrases.map(quoted))
    ((await cappedMatchCount(db, { phrase })).rows[0]?.count === COMMON_PHRASE_PASSAGES ? common : rare).push(phrase);
  if (common.length === 0 || phrases.length === 1) return undefined;
  return [...rare, ...(common.length > 1 ? [`(${common.join(' AND ')})`] : [])].join(' OR ');
}

/** @param minResults If the prefilter leaves fewer results than this, every match is ranked instead. */
export async function rankInSqlite(
  db: Database,
  query: Query,
  scope: Scope,
  { maxResults, minResults }: { maxResults: number; minResults: number },
) {
  const all = matching(db, expressionOf(query)).select(['rowid', sql<number>`bm25(passage_terms)`.as('rank')]);
  const bestOf = (candidates: typeof all) =>
    candidates.where(isInScope(db, scope)).orderBy(sql`2`).orderBy('rowid', 'desc').limit(maxResults).execute();
  const prefilter = await prefilterExpression(db, phrasesOf(query));
  // The unary "+" stops SQLite from running the whole match again for each rowid that the prefilter returns.
  const rows = prefilter ? await bestOf(all.where(sql`+rowid`, 'in', matching(db, prefilter).select('rowid'))) : [];
  return rows.length < minResults ? bestOf(all) : rows;
}
