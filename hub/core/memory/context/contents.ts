// A session's contents in a form that is independent of the database, as used by export, import and copy.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Selectable } from 'kysely';
import { orderedId } from '../../../../protocol/random.ts';
import type { Block, BlockBody, BlockSource } from '../../../../protocol/records/blocks.ts';
import type { SessionExport } from '../../../../protocol/records/transfer.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database, Tables } from '../../../base/store/tables.ts';
import { setPreference } from '../learning/preferences.ts';
import { DEFAULT_IMPORTANCE } from '../sessions/blocks.ts';
import { recountSessionMetrics } from '../sessions/sessions.ts';
import { tokensOf } from '../text/tokens.ts';

const BLOCKS_PER_YIELD = 2000;
const BLOCK_ID = /^blk_[\w-]{1,20}$/;

/** A block to import or copy. Missing fields get the same defaults as in a new block. */
export type BlockInput = BlockBody & {
  id?: string;
  createdAt?: string;
  source?: BlockSource;
  metadata?: Partial<Block['metadata']>;
};

export interface SessionContents extends Pick<SessionExport, 'lists' | 'preferences'> {
  blocks: BlockInput[];
}

type Row = Omit<Selectable<Tables['blocks']>, 'seq'>;

const blockById = prepared((db, { id }: { id: string }) => db.selectFrom('blocks').select('seq').where('id', '=', id));
const insertBlock = prepared((tx, row: Row) => tx.insertInto('blocks').values(row));
const insertTag = prepared((tx, row: { owner_id: string; tag: string; position: number; auto: 0 | 1 }) =>
  tx.insertInto('block_tags').values(row),
);
const insertItem = prepared((tx, row: { session_id: string; list: string; item: string }) =>
  tx.insertInto('list_items').values(row),
);

/** A compaction level above 0 marks a block as replacing others, so the level is ignored on anything but a summary. */
const levelOfBlock = ({ type, metadata }: BlockInput) => (type === 'summary' ? (metadata?.compactionLevel ?? 0) : 0);

/** Fills an empty session. A block keeps its id unless that id is already in use. */
export async function storeContents(
  tx: Database,
  session_id: string,
  { blocks, lists, preferences }: SessionContents,
  now: number,
): Promise<void> {
  const storedIdOf = new Map<string | undefined, string>();
  const ids: string[] = [];
  // Sorted, so that the new ids are inserted into the id index sequentially.
  const freshIds = blocks.map(() => orderedId('blk', now)).sort();
  for (const [index, { id = '' }] of blocks.entries()) {
    const isFree = BLOCK_ID.test(id) && !storedIdOf.has(id) && (await blockById(tx, { id })).rows.length === 0;
    const assigned = isFree ? id : (freshIds[index] ?? '');
    if (id && !storedIdOf.has(id)) storedIdOf.set(id, assigned);
    ids.push(assigned);
  }
  const levelOf = new Map(blocks.map((block, index) => [ids[index], levelOfBlock(block)]));

  for (const [index, block] of blocks.entries()) {
    // Yield to the event loop so that links stay alive. Presses still have to wait for this transaction.
    if (index % BLOCKS_PER_YIELD === BLOCKS_PER_YIELD - 1) await nextTurn();
    const { type, content, source, createdAt, metadata = {} } = block;
    const { tags = [], autoTags = [], pinned, importance = DEFAULT_IMPORTANCE[type] } = metadata;
    const compactionLevel = levelOfBlock(block);
    const id = ids[index] ?? '';
    // A compacted block becomes live again if its summary is not among the blocks being stored.
    const summary = storedIdOf.get(metadata.compactedInto);
    const compacted_into = summary && !pinned && (levelOf.get(summary) ?? 0) > compactionLevel ? summary : null;
    await insertBlock(tx, {
      id,
      session_id,
      type,
      tokens: tokensOf(block),
      pinned: pinned ? 1 : 0,
      importance,
      compaction_level: compactionLevel,
      source: source ? JSON.stringify(source) : null,
      created_at: createdAt ? Date.parse(createdAt) : now,
      content: JSON.stringify(content),
      compacted: compacted_into ? 1 : 0,
      compacted_into,
    });
    for (const [position, tag] of [...new Set(tags)].entries())
      await insertTag(tx, { owner_id: id, tag, position, auto: autoTags.includes(tag) ? 1 : 0 });
  }

  for (const { list, item } of lists) await insertItem(tx, { session_id, list, item });
  for (const { key, value, source, updatedAt } of preferences.toReversed()) {
    const block_id = storedIdOf.get(source?.blockId);
    if (source && !block_id) continue;
    await setPreference(tx, {
      session_id,
      key,
      value,
      block_id,
      quote: source?.quote,
      updated_at: Date.parse(updatedAt),
    });
  }
  await recountSessionMetrics(tx, session_id);
}
