// Labelling and deleting blocks, either of which may undo some of a compaction.
import type { Block, BlockLabels } from '../../../../protocol/records/blocks.ts';
import type { TagChange, TagCount } from '../../../../protocol/records/context.ts';
import { noteChange } from '../../../base/store/events.ts';
import type { Database } from '../../../base/store/tables.ts';
import { getBlock } from './blocks.ts';
import { rewindProgress } from './index-progress.ts';
import { adjustSessionMetrics, recountSessionMetrics } from './sessions.ts';
import { hasAnyTag, replaceTags } from './tags.ts';

const MAX_LISTED_TAGS = 500;
/** Column values that make a compacted block live again. */
const RESTORED = { compacted: 0, compacted_into: null } as const;

/**
 * Updates a block's labels. An automatic tag that is still in `tags` remains automatic, unless `manualTags` lists it.
 * Pinning a compacted block makes it live again.
 */
export async function labelBlock(
  tx: Database,
  id: string,
  { tags, pinned, importance }: BlockLabels,
  manualTags: string[] = [],
): Promise<Block> {
  const { sessionId, metadata } = await getBlock(tx, id);
  const block = tx.updateTable('blocks').where('id', '=', id);
  if (pinned !== undefined) await block.set(pinned ? { pinned: 1, ...RESTORED } : { pinned: 0 }).execute();
  if (pinned && metadata.compactedInto) await recountSessionMetrics(tx, sessionId);
  if (importance !== undefined) await block.set({ importance }).execute();
  if (tags) {
    await replaceTags(tx, 'block_tags', id, tags);
    const automatic = (metadata.autoTags ?? []).filter((tag) => !manualTags.includes(tag));
    await tx
      .updateTable('block_tags')
      .set({ auto: 1 })
      .where('owner_id', '=', id)
      .where('tag', 'in', automatic)
      .execute();
  }
  noteChange(tx, `session:${sessionId}`);
  return getBlock(tx, id);
}

/**
 * Deletes a block and every summary that covers it, because a summary may quote the block. The blocks that a deleted
 * summary had replaced become live again.
 */
export async function deleteBlock(tx: Database, id: string, now: number): Promise<void> {
  for (let next: string | null = id; next !== null; ) {
    const row: DeletedRow | undefined = await tx
      .deleteFrom('blocks')
      .where('id', '=', next)
      .returning(['session_id', 'tokens', 'compaction_level', 'compacted_into'])
      .executeTakeFirst();
    if (!row) break;
    const { session_id, tokens, compaction_level, compacted_into }: DeletedRow = row;
    await adjustSessionMetrics(tx, session_id, { tokens: -tokens, blocks: -1, invocations: 0, now });
    if (compaction_level > 0) {
      await tx
        .updateTable('blocks')
        .set(RESTORED)
        .where('session_id', '=', session_id)
        .where('compacted', '=', 1)
        .where('compacted_into', '=', next)
        .execute();
      await recountSessionMetrics(tx, session_id);
    }
    next = compacted_into;
  }
  await rewindProgress(tx);
}

type DeletedRow = { session_id: string; tokens: number; compaction_level: number; compacted_into: string | null };

/** Counts the blocks that have each tag, most common tag first. `undefined` means every session. */
export function countTags(db: Database, sessions: string[] | undefined): Promise<TagCount[]> {
  const tags = db.selectFrom('block_tags').select(({ fn }) => ['tag', fn.countAll<number>().as('blocks')]);
  const inScope = sessions
    ? tags.where('owner_id', 'in', db.selectFrom('blocks').select('id').where('session_id', 'in', sessions))
    : tags;
  return inScope.groupBy('tag').orderBy('blocks', 'desc').orderBy('tag').limit(MAX_LISTED_TAGS).execute();
}

/**
 * Pins or unpins every block that has a tag, or renames or removes the tag. Returns the number of blocks that had it.
 */
export async function changeTagged(
  tx: Database,
  sessions: string[] | undefined,
  { tag, action, to }: TagChange,
): Promise<number> {
  const all = tx.selectFrom('blocks').where(hasAnyTag([tag]));
  const tagged = sessions ? all.where('session_id', 'in', sessions) : all;
  const counts = await tagged
    .select(({ fn }) => ['session_id', fn.countAll<number>().as('blocks')])
    .groupBy('session_id')
    .execute();
  const ids = tagged.select('id');

  if (action === 'pin' || action === 'unpin') {
    await tx
      .updateTable('blocks')
      .set(action === 'pin' ? { pinned: 1, ...RESTORED } : { pinned: 0 })
      .where('id', 'in', ids)
      .execute();
  } else if (to !== tag) {
    const renamed = tagged.select('id').where(({ not }) => not(hasAnyTag([to ?? ''])));
    if (to)
      await tx
        .updateTable('block_tags')
        .set({ tag: to, auto: 0 })
        .where('tag', '=', tag)
        .where('owner_id', 'in', renamed)
        .execute();
    await tx.deleteFrom('block_tags').where('tag', '=', tag).where('owner_id', 'in', ids).execute();
  }
  for (const { session_id } of counts) await recountSessionMetrics(tx, session_id);
  return counts.reduce((sum, { blocks }) => sum + blocks, 0);
}
