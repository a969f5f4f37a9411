// The indexer's background work, divided into short time slices. Each slice commits together with its progress cursor,
// so a crash neither loses nor repeats work.

import { noteChange } from '../../../base/store/events.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database } from '../../../base/store/tables.ts';
import { learnFrom } from '../learning/learning.ts';
import { readRules } from '../learning/rules.ts';
import { tagAutomatically } from '../learning/tagging.ts';
import { progressOf, setProgress } from '../sessions/index-progress.ts';
import { endOfPassage, parseBody, searchableText } from '../text/passages.ts';
import { indexedTerms } from '../text/terms.ts';
import type { BlockTextReader } from './block-text-reader.ts';

/**
 * Time budgets for a slice, which ends after the first block or passage that exceeds the budget. The commit itself
 * takes about as long as a short slice.
 */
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

/** Tags new blocks, learns preferences from them, and makes them searchable. Returns whether there was any work. */
export async function indexSlice(tx: Database, texts: BlockTextReader, ms = SLICE_MS.long): Promise<boolean> {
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
    // A copied or imported block with automatic tags has been processed before. It is not tagged or learned from again,
    // which preserves the owner's later edits.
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
  // Insert all the terms at once, because FTS5 flushes its buffer whenever another table is written to.
  if (passages.length > 0) await tx.insertInto('passage_terms').values(passages).execute();
  if (done > before) await setProgress(tx, 'index', done);
  if (hasWorked) noteChange(tx, 'context');
  return hasWorked;
}

/** Retags the blocks that were tagged before the rules changed. Returns whether there was any work. */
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

/** Removes a batch of deleted blocks' terms and vectors from the indexes. Returns whether there were any. */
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
