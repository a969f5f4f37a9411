// BM25 on PostgreSQL, which has an inverted index but no such ranking of its own.
import { sql } from 'kysely';
import type { Database } from '../../../base/store/tables.ts';
import { phrasesOf, type Query } from '../text/query.ts';
import { isInScope, type Scope } from './scope.ts';

/** The same as FTS5's. */
const [K1, B] = [1.2, 0.75];
/** Of the passages with any one phrase, or with all, only this many of the newest are ranked. */
const MAX_CANDIDATES_PER_PHRASE = 2000;
/** A phrase that is in more passages than this is taken to be in twice as many. */
const MAX_COUNTED_PASSAGES = 20_000;
const LENGTH_SAMPLE_SIZE = 500;

const PADDED = sql`(' ' || terms || ' ')`;

/** The first half is just as in the index, which narrows it down for the second. */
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
    // Lucene's form, in which a word that is in half of the passages still counts for something.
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
