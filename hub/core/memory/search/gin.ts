// BM25 ranking on PostgreSQL, which has an inverted index (GIN) but no built-in BM25.
import { sql } from 'kysely';
import type { Database } from '../../../base/store/tables.ts';
import { phrasesOf, type Query } from '../text/query.ts';
import { isInScope, type Scope } from './scope.ts';

/** The BM25 parameters, with the same values as in SQLite's FTS5. */
const [K1, B] = [1.2, 0.75];
/** Only this many of the newest passages are ranked for each phrase, and as many again that contain all the phrases. */
const MAX_CANDIDATES_PER_PHRASE = 2000;
/** Counting a phrase's passages stops here. A phrase that reaches the limit is assumed to occur in twice as many. */
const MAX_COUNTED_PASSAGES = 20_000;
const LENGTH_SAMPLE_SIZE = 500;

const PADDED = sql`(' ' || terms || ' ')`;

/**
 * The array test is spelt exactly as in the GIN index, which narrows the rows down. `strpos` then checks that the terms
 * are adjacent and in order.
 */
const containsPhrase = (phrase: string) =>
  sql<boolean>`(string_to_array(terms, ' ') @> ${phrase.split(' ')}::text[] and strpos(${PADDED}, ${` ${phrase} `}) > 0)`;

const frequencyOf = (phrase: string) =>
  sql`(length(terms) + 2 - length(replace(${PADDED}, ${` ${phrase} `}, ' '))) / ${phrase.length + 1}::float`;

export async function rankInPostgres(db: Database, query: Query, scope: Scope, { maxResults }: { maxResults: number }) {
  const phrases = phrasesOf(query);
  const passages = db.selectFrom('passage_terms');
  const counts = phrases.map(
    (phrase) =>
      sql`(select count(*) from ${passages.select('rowid').where(containsPhrase(phrase)).limit(MAX_COUNTED_PASSAGES)} as few)`,
  );
  const newest = passages.select('terms').orderBy('rowid', 'desc').limit(LENGTH_SAMPLE_SIZE);
  const { rows } = await sql<{ size: number | null; length: number | null; counts: number[] }>`select
    (select max(rowid) - min(rowid) + 1 from passage_terms) as size,
    (select avg(length(terms)) from ${newest} as sample) as length,
    to_json(array[${sql.join(counts)}]) as counts`.execute(db);
  const [statistics] = rows;
  if (!statistics?.size || !statistics.length) return [];
  const { size, length } = statistics;

  const dampening = sql`${K1}::float * (${1 - B}::float + ${B / length}::float * length(terms))`;
  const scores = phrases.map((phrase, index) => {
    const counted = statistics.counts[index] ?? 0;
    const count = counted === MAX_COUNTED_PASSAGES ? Math.min(size, 2 * MAX_COUNTED_PASSAGES) : counted;
    // Lucene's IDF formula, which still gives a positive weight to a word that occurs in half of the passages.
    const weight = Math.log(1 + (size - count + 0.5) / (count + 0.5));
    return sql`${weight}::float * (1 - ${dampening} / (${frequencyOf(phrase)} + ${dampening}))`;
  });
  const allowed = query.required.reduce(
    (narrowed, phrase) => narrowed.where(containsPhrase(phrase)),
    passages.where(isInScope(db, scope)),
  );
  const conditions = [
    ...phrases.map(containsPhrase),
    sql<boolean>`${sql.join(phrases.map(containsPhrase), sql` and `)}`,
  ];
  const candidates = conditions.map((test) =>
    allowed.select('rowid').where(test).orderBy('rowid', 'desc').limit(MAX_CANDIDATES_PER_PHRASE),
  );
  return passages
    .select(['rowid', sql<number>`${sql.join(scores, sql` + `)}`.as('rank')])
    .where(sql<boolean>`rowid in (${sql.join(candidates, sql` union `)})`)
    .orderBy('rank', 'desc')
    .orderBy('rowid', 'desc')
    .limit(maxResults)
    .execute();
}
