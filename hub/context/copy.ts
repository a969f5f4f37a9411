import { AIPError } from '../../protocol/errors.ts';
import { orderedId } from '../../protocol/random.ts';
import type { BlockCopyFilter } from '../../protocol/records/sessions.ts';
import type { Database } from '../store/tables.ts';
import { growSession } from './sessions.ts';
import { taggedWith } from './tags.ts';

const GROUPS = ['summaries', 'pinned'];

/** Copies the chosen blocks of one session into another, in order and under new ids. */
export async function copyBlocks(
  tx: Database,
  { from, to, filter, now }: { from: string; to: string; filter: BlockCopyFilter; now: number },
): Promise<void> {
  const chosen = await choose(tx, from, filter);
  for (const original of chosen) {
    const id = orderedId('blk', now);
    const { seq: _, ...row } = await tx
      .selectFrom('blocks')
      .selectAll()
      .where('id', '=', original.id)
      .executeTakeFirstOrThrow();
    await tx
      .insertInto('blocks')
      .values({ ...row, id, session_id: to })
      .execute();
    const tags = await tx.selectFrom('block_tags').selectAll().where('owner_id', '=', original.id).execute();
    if (tags.length > 0)
      await tx
        .insertInto('block_tags')
        .values(tags.map((tag) => ({ ...tag, owner_id: id })))
        .execute();
  }
  const tokens = chosen.reduce((sum, block) => sum + block.tokens, 0);
  await growSession(tx, to, { tokens, blocks: chosen.length, invocations: 0, now });
}

async function choose(db: Database, sessionId: string, filter: BlockCopyFilter) {
  const { includeBlocks = [], includeByTag = [], excludeByTag = [], includePinned = true } = filter;
  const ids = includeBlocks.filter((name) => !GROUPS.includes(name));
  let blocks = db.selectFrom('blocks').select(['id', 'tokens']).where('session_id', '=', sessionId).orderBy('seq');

  const found = await blocks.where('id', 'in', ids).execute();
  const missing = ids.find((id) => !found.some((block) => block.id === id));
  if (missing) throw new AIPError('not_found', `There is no block ${missing} in ${sessionId}.`);

  if (includeBlocks.length > 0 || includeByTag.length > 0) {
    blocks = blocks.where((block) =>
      block.or([
        block('id', 'in', ids),
        block('id', 'in', taggedWith(db, 'block_tags', includeByTag)),
        ...(includeBlocks.includes('summaries') ? [block('type', '=', 'summary')] : []),
        ...(includeBlocks.includes('pinned') || includePinned ? [block('pinned', '=', 1)] : []),
      ]),
    );
  }
  return blocks.where('id', 'not in', taggedWith(db, 'block_tags', excludeByTag)).execute();
}
