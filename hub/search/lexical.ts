// Search by words: SQLite's FTS5, ranked by BM25.
import { sql } from 'kysely';
import type { BlockType } from '../../protocol/records/blocks.ts';
import { hasAnyTag } from '../context/tags.ts';
import { prepared } from '../store/prepared.ts';
import type { Database } from '../store/tables.ts';
import { hasPhrase, phrasesOf, type Query } from './query.ts';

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

export const indexTerms = prepared((tx, row: { rowid: number; terms: string }) =>
  tx.insertInto('passage_terms').values(row),
);

/** A term is only letters, digits, "+" and "#", so none can end its quotes. */
function expressionOf(query: Query): string {
  const quoted = (phrase: string) => `"${phrase}"`;
  const any = phrasesOf(query).map(quoted).join(' OR ');
  return [...query.required.map(quoted), `(${any})`].join(' AND ');
}

/**
 * The best passages, each with a strength from 0 to 1. BM25 has no scale of its own, so the best one is given the share
 * of the query that it holds, and the others are in proportion.
 */
export async function matchWords(
  db: Database,
  query: Query,
  scope: Scope,
  count: number,
): Promise<Map<number, number>> {
  const phrases = phrasesOf(query);
  if (phrases.length === 0) return new Map();
  let matching = db
    .selectFrom('passage_terms')
    .select(['rowid', sql<number>`bm25(passage_terms)`.as('rank')])
    .where(sql<boolean>`passage_terms match ${expressionOf(query)}`);
  if (scope.sessions || looksAtBlocks(scope)) {
    const inScope = passagesIn(db, scope).select('id').where(sql<boolean>`passages.id = passage_terms.rowid`);
    matching = matching.where(({ exists }) => exists(inScope));
  }
  const rows = await matching.orderBy(sql`2`).orderBy('rowid', 'desc').limit(count).execute();
  const [best] = rows;
  if (!best) return new Map();
  const { terms = '' } =
    (await db.selectFrom('passage_terms').select('terms').where('rowid', '=', best.rowid).executeTakeFirst()) ?? {};
  const share = phrases.filter((phrase) => hasPhrase(terms, phrase)).length / phrases.length;
  return new Map(rows.map(({ rowid, rank }) => [rowid, (share * rank) / best.rank]));
}
