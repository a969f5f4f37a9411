// The work behind a reply, in slices. Each commits with its own progress, so a crash loses none and repeats none.

import { noteChange } from '../../../base/store/events.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database } from '../../../base/store/tables.ts';
import { learnFrom } from '../learning/learning.ts';
import { readRules } from '../learning/rules.ts';
import { tagAutomatically } from '../learning/tagging.ts';
import { progressOf, setProgress } from '../sessions/index-progress.ts';
import { endOfPassage, parseBody, searchableText } from '../text/passages.ts';
import { indexedTerms } from '../text/terms.ts';
import type { Texts } from './texts.ts';

/** A slice ends at the first block or passage after its time. A commit costs as much as a short one. */
export const SLICE_MS = { short: 1, long: 10 };
const SCRUB_BATCH_SIZE = 8;

const nextBlock = prepared((db, { after }: { after: number }) =>
  db
    .selectFrom('blocks')
    .select(['seq', 'id', 'session_id'])
    .select((column) =>
      column
        .selectFrom('passages')
        .select(({ fn }) => fn.max('end_at').as('end'))
        .whereRef('block_seq', '=', 'blocks.seq')
        .as('indexed'),
    )
    .where('seq', '>', after)
    .orderBy('seq')
    .limit(1),
);
const wholeBlock = prepared((db, { seq }: { seq: number }) =>
  db.selectFrom('blocks').selectAll().where('seq', '=', seq),
);
const insertPassage = prepared((tx, row: { block_seq: number; session_id: string; start_at: number; end_at: number }) =>
  tx.insertInto('passages').values(row).returning('id'),
);

function slice(ms: number): () => boolean {
  const endsAt = performance.now() + ms;
  return () => performance.now() > endsAt;
}

/** Tags new blocks, learns from them, and makes them searchable. Tells whether there was anything to do. */
export async function indexSome(tx: Database, texts: Texts, ms = SLICE_MS.long): Promise<boolean> {
  const isOver = slice(ms);
  const passages: { rowid: number; terms: string }[] = [];
  const [before = 0, rules] = [await progressOf(tx, 'index'), await readRules(tx)];
  let [done, hasWorked] = [before, false];
  do {
    const [next] = (await nextBlock(tx, { after: done })).rows;
    if (!next) break;
    hasWorked = true;
    const [row] = next.indexed === null ? (await wholeBlock(tx, { seq: next.seq })).rows : [];
    const block = row && { ...row, body: parseBody(row) };
    // A copy or an import that has automatic tags has been through this, and what its owner has changed since stands.
    if (block && (await tagAutomatically(tx, block, rules, { isFirst: true }))) await learnFrom(tx, block, rules);

    const text = block ? searchableText(block.body) : ((await texts.of(tx, next.id)) ?? '');
    let start_at = next.indexed ?? 0;
    do {
      const end_at = endOfPassage(text, start_at);
      const [passage] = (
        await insertPassage(tx, { block_seq: next.seq, session_id: next.session_id, start_at, end_at })
      ).rows;
      passages.push({ rowid: passage?.id ?? 0, terms: indexedTerms(text.slice(start_at, end_at)) });
      start_at = end_at;
    } while (start_at < text.length && !isOver());
    if (start_at >= text.length) done = next.seq;
  } while (!isOver());
  // Together, because FTS5 writes out what it has gathered whenever another table is written to.
  if (passages.length > 0) await tx.insertInto('passage_terms').values(passages).execute();
  if (done > before) await setProgress(tx, 'index', done);
  if (hasWorked) noteChange(tx, 'context');
  return hasWorked;
}

/** Applies rules that have changed to the blocks that were tagged by the old ones. */
export async function retagSlice(tx: Database, ms: number): Promise<boolean> {
  let done = await progressOf(tx, 'retag');
  if (done === undefined) return false;
  const [isOver, rules] = [slice(ms), await readRules(tx)];
  noteChange(tx, 'context');
  do {
    const row = await tx
      .selectFrom('blocks')
      .selectAll()
      .where('seq', '>', done)
      .orderBy('seq')
      .limit(1)
      .executeTakeFirst();
    if (!row || row.seq > ((await progressOf(tx, 'index')) ?? 0)) {
      await tx.deleteFrom('progress').where('work', '=', 'retag').execute();
      return true;
    }
    await tagAutomatically(tx, { ...row, body: parseBody(row) }, rules, { isFirst: false });
    done = row.seq;
  } while (!isOver());
  await setProgress(tx, 'retag', done);
  return true;
}

/** Takes the words and the vectors of deleted blocks out of the indexes. */
export async function scrubBatch(tx: Database): Promise<boolean> {
  const orphans = await tx
    .selectFrom('passages')
    .select('id')
    .where('block_seq', 'is', null)
    .limit(SCRUB_BATCH_SIZE)
    .execute();
  const ids = orphans.map(({ id }) => id);
  if (ids.length === 0) return false;
  await tx.deleteFrom('passage_terms').where('rowid', 'in', ids).execute();
  await tx.deleteFrom('passages').where('id', 'in', ids).execute();
  return true;
}
