import { AIPError } from '../../../../protocol/errors.ts';
import type { BlockCopyFilter } from '../../../../protocol/records/sessions.ts';
import type { Database } from '../../../base/store/tables.ts';
import { preferencesOf } from '../learning/preferences.ts';
import { blocksAtInBatches } from '../sessions/blocks.ts';
import { hasAnyTag } from '../sessions/tags.ts';
import { isByTag } from './candidates.ts';
import { storeContents } from './contents.ts';

/** Entries of `includeBlocks` that select a group of blocks and are not block ids. */
const GROUP_KEYWORDS = ['summaries', 'pinned'];

/**
 * Copies the selected blocks of one session into another, in order and with new ids. Preferences that were learned from
 * those blocks are copied too.
 */
export async function copyBlocks(
  tx: Database,
  { from, to, filter, now }: { from: string; to: string; filter: BlockCopyFilter; now: number },
): Promise<void> {
  const blocks = await blocksAtInBatches(tx, await chooseBlocksToCopy(tx, from, filter));
  await storeContents(tx, to, { blocks, preferences: await preferencesOf(tx, from), lists: [] }, now);
}

async function chooseBlocksToCopy(db: Database, sessionId: string, filter: BlockCopyFilter): Promise<number[]> {
  const { includeBlocks = [], includeByTag = [], excludeByTag = [], includePinned = true } = filter;
  const ids = includeBlocks.filter((name) => !GROUP_KEYWORDS.includes(name));
  let blocks = db.selectFrom('blocks').select(['id', 'seq']).where('session_id', '=', sessionId).orderBy('seq');

  const found = await blocks.where('id', 'in', ids).execute();
  const missing = ids.find((id) => !found.some((block) => block.id === id));
  if (missing) throw new AIPError('not_found', `There is no block ${missing} in ${sessionId}.`);

  if (includeBlocks.length > 0 || includeByTag.length > 0) {
    blocks = blocks.where((block) =>
      block.or([
        block('id', 'in', ids),
        block.and([hasAnyTag(includeByTag), block('compaction_level', '=', 0)]),
        ...(includeBlocks.includes('summaries') ? [block('type', '=', 'summary').and('compacted', '=', 0)] : []),
        ...(includeBlocks.includes('pinned') || includePinned ? [block('pinned', '=', 1)] : []),
      ]),
    );
  } else if (isByTag(filter)) blocks = blocks.where('compaction_level', '=', 0);
  return (await blocks.where(({ not }) => not(hasAnyTag(excludeByTag))).execute()).map(({ seq }) => seq);
}
