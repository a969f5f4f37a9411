// How far each kind of work has come through the blocks. It is a position, and not a mark on each, so a press pays nothing.
import type { Database, Tables } from '../../../base/store/tables.ts';

type Work = Tables['progress']['work'];

export async function progressOf(db: Database, work: Work): Promise<number | undefined> {
  return (await db.selectFrom('progress').select('done_seq').where('work', '=', work).executeTakeFirst())?.done_seq;
}

export async function setProgress(tx: Database, work: Work, done_seq: number): Promise<void> {
  await tx
    .insertInto('progress')
    .values({ work, done_seq })
    .onConflict((conflict) => conflict.column('work').doUpdateSet({ done_seq }))
    .execute();
}

export async function lastBlockSeq(db: Database): Promise<number> {
  return (
    (
      await db
        .selectFrom('blocks')
        .select(({ fn }) => fn.max('seq').as('last'))
        .executeTakeFirstOrThrow()
    ).last ?? 0
  );
}

/** Owed by whatever deletes blocks: the next block takes the position after the last that is left. */
export async function rewindProgress(tx: Database): Promise<void> {
  const last = await lastBlockSeq(tx);
  await tx.updateTable('progress').set({ done_seq: last }).where('done_seq', '>', last).execute();
}
