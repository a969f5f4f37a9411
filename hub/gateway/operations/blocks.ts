import type { Clock } from '../../../protocol/clock.ts';
import { byId, line, MAX_TAGS, reference, tags } from '../../../protocol/fields.ts';
import { parse } from '../../../protocol/parse.ts';
import { blockFilter, blockLabels, newBlock } from '../../../protocol/records/blocks.ts';
import { pageRequest } from '../../../protocol/records/pages.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import { authoriseSession, hasScope, sessionsOf } from '../../core/access/grants.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import { addBlock, authoriseBlocks, getBlock, listBlocks } from '../../core/memory/sessions/blocks.ts';
import { deleteBlock, labelBlock } from '../../core/memory/sessions/edit-blocks.ts';
import { requireSession } from '../../core/memory/sessions/sessions.ts';
import { type Call, type Operation, type Outcome, operation } from './operation.ts';

interface BlockOperationsOptions {
  store: Store;
  clock: Clock;
  indexer: Indexer;
}

export function blockOperations({ store, clock, indexer }: BlockOperationsOptions): Operation[] {
  /** Edits a block that the caller's grant covers. A caller without the `read` scope gets only the id back. */
  async function change(id: string, { caller }: Call, edit: (tx: Database) => Promise<unknown>): Promise<Outcome> {
    const block = await store.write(async (tx) => {
      await authoriseBlocks(tx, caller, [id]);
      return edit(tx);
    });
    return { data: (hasScope(caller, 'read') && block) || { id } };
  }

  return [
    operation('blocks.create', { needs: 'write', input: newBlock }, async (block, { caller }) => {
      const sessionId = authoriseSession(caller, block.sessionId);
      return {
        data: await store.write(async (tx) => getBlock(tx, await addBlock(tx, { ...block, sessionId }, clock.now()))),
      };
    }),

    operation(
      'blocks.list',
      { needs: 'read', input: blockFilter.extend({ ...pageRequest.shape, sessionId: reference }) },
      async ({ sessionId, ...query }, { caller }) => {
        if (query.tag) await indexer.catchUp();
        const session = await requireSession(store.read, authoriseSession(caller, sessionId));
        return listBlocks(store.read, session.id, query);
      },
    ),

    operation(
      'blocks.tagged',
      { needs: 'read', input: pageRequest.extend({ tag: line(64) }) },
      async (query, { caller }) => {
        await indexer.catchUp();
        return listBlocks(store.read, sessionsOf(caller), { ...query, order: 'desc', includeCompacted: true });
      },
    ),

    operation('blocks.get', { needs: 'read', input: byId }, async ({ id }, { caller }) => {
      await authoriseBlocks(store.read, caller, [id]);
      return { data: await getBlock(store.read, id) };
    }),

    operation('blocks.update', { needs: 'write', input: blockLabels.extend(byId.shape) }, ({ id, ...labels }, call) =>
      change(id, call, (tx) => labelBlock(tx, id, labels)),
    ),

    operation('blocks.tag', { needs: 'write', input: byId.extend({ tags }) }, ({ id, tags: added }, call) =>
      change(id, call, async (tx) => {
        const { metadata } = await getBlock(tx, id);
        const { tags, autoTags = [] } = metadata;
        const own = [...new Set([...tags.filter((tag) => !autoTags.includes(tag)), ...added])];
        // Automatic tags are dropped first, so that the caller's own tags can use the whole limit.
        return labelBlock(
          tx,
          id,
          parse(blockLabels, { tags: [...new Set([...own, ...autoTags])].slice(0, Math.max(MAX_TAGS, own.length)) }),
          own,
        );
      }),
    ),

    operation('blocks.delete', { needs: 'write', input: byId }, async ({ id }, call) => {
      const outcome = await change(id, call, (tx) => deleteBlock(tx, id, clock.now()));
      await indexer.scrub();
      return outcome;
    }),
  ];
}
