// Search by words: SQLite's FTS5, ranked by BM25.

import { sql } from 'kysely';
import type { BlockType } from '../../protocol/records/blocks.ts';
import { hasAnyTag } from '../context/tags.ts';
import { prepared } from '../store/prepared.ts';
import type { Database } from '../store/tables.ts';
import { hasPhrase, phrasesOf, type Query } from './query.ts';

/** A phrase that is in this many passages is common. */
const COMMON = 2000;
const RANKED = 200;

/** What may be found. `sessions` is how a grant is kept to, and is `undefined` only for a caller that has them all. */
export interface Scope {
  sessions: string[] | undefined;
  tags?: string[];
  withoutTags?: string[];
  types?: BlockType[];
}

export const looksAtBlocks = ({ tags, withoutTags, types }: Scope) =>
  Boolean(tags?.length || withoutTags?.length || types?.length);

/** The passages in a scope. Those of deleted blocks, which wait to be scrubbed, are in none. */
export function passagesIn(db: Database, scope: Scope) {
  const { sessions, tags = [], withoutTags = [], types = [] } = scope;
  let blocks = db.selectFrom('blocks').select('seq').where(sql<boolean>`blocks.seq = passages.block_seq`);
  if (tags.length > 0) blocks = blocks.where(hasAnyTag(tags));
  if (withoutTags.length > 0) blocks = blocks.where(({ not }) => not(hasAnyTag(withoutTags)));
  if (types.length > 0) blocks = blocks.where('type', 'in', types);
  let passages = db.selectFrom('passages').where('passages.block_seq', 'is not', null);
  if (sessions) passages = passages.where('passages.session_id', 'in', sessions);
  return looksAtBlocks(scope) ? passages.where(({ exists }) => exists(blocks)) : passages;
}

/** A term is only letters, digits, "+" and "#", so none can end its quotes. */
const quoted = (phrase: string) => `"${phrase}"`;
const matching = (db: Database, expression: string) =>
  db.selectFrom('passage_terms').where(sql<boolean>`passage_terms match ${expression}`);

function expressionOf(query: Query): string {
  return [...query.required.map(quoted), `(${phrasesOf(query).map(quoted).join(' OR ')})`].join(' AND ');
}

const countUpTo = prepared((db, { phrase }: { phrase: string }) =>
  db
    .selectFrom(matching(db, phrase).select('rowid').limit(COMMON).as('some'))
    .select(({ fn }) => fn.countAll<number>().as('count')),
);

/**
 * Ranking costs most of a search, and a passage that has only one of the query's common words seldom ranks. This is what
 * the others match, if there are any common words.
 */
async function promisingOf(db: Database, phrases: string[]): Promise<string | undefined> {
  const [rare, common]: [string[], string[]] = [[], []];
  for (const phrase of phrases.map(quoted))
    ((await countUpTo(db, { phrase })).rows[0]?.count === COMMON ? common : rare).push(phrase);
  if (common.length === 0 || phrases.length === 1) return undefined;
  return [...rare, ...(common.length > 1 ? [`(${common.join(' AND ')})`] : [])].join(' OR ');
}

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
  needed: number,
): Promise<Map<number, number>> {
  const phrases = phrasesOf(query);
  if (phrases.length === 0) return new Map();
  const all = matching(db, expressionOf(query)).select(['rowid', sql<number>`bm25(passage_terms)`.as('rank')]);
  const inScope = passagesIn(db, scope).select('id').where(sql<boolean>`passages.id = passage_terms.rowid`);
  const bestOf = (some: typeof all) =>
    (scope.sessions || looksAtBlocks(scope) ? some.where(({ exists }) => exists(inScope)) : some)
      .orderBy(sql`2`)
      .orderBy('rowid', 'desc')
      .limit(RANKED)
      .execute();

  const promising = await promisingOf(db, phrases);
  // The "+" keeps SQLite from running the whole match anew for each of them.
  let rows = promising ? await bestOf(all.where(sql`+rowid`, 'in', matching(db, promising).select('rowid'))) : [];
  if (rows.length < needed) rows = await bestOf(all);
  const [best] = rows;
  if (!best) return new Map();
  const { terms = '' } =
    (await db.selectFrom('passage_terms').select('terms').where('rowid', '=', best.rowid).executeTakeFirst()) ?? {};
  const share = phrases.filter((phrase) => hasPhrase(terms, phrase)).length / phrases.length;
  return new Map(rows.map(({ rowid, rank }) => [rowid, (share * rank) / best.rank]));
}
