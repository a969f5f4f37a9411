import type { Clock } from '../../../protocol/clock.ts';
import { FIRST_SESSION } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { byId, line } from '../../../protocol/fields.ts';
import { compactionRequest } from '../../../protocol/records/context.ts';
import { MAX_PAGE_SIZE, pageRequest } from '../../../protocol/records/pages.ts';
import {
  type NewSession,
  newSession,
  type SessionRecord,
  sessionChange,
  sessionFork,
} from '../../../protocol/records/sessions.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import {
  authoriseAgent,
  authoriseSession,
  hasScope,
  requireEverySession,
  requireScope,
  sessionsOf,
} from '../../core/access/grants.ts';
import type { Compactor } from '../../core/memory/context/compactor.ts';
import { copyBlocks } from '../../core/memory/context/copy.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import { IS_PINNED_OR_SUMMARY } from '../../core/memory/sessions/blocks.ts';
import {
  changeSession,
  createSession,
  deleteSession,
  describeSessions,
  listSessions,
  requireSession,
} from '../../core/memory/sessions/sessions.ts';
import { type Call, mapPage, type Operation, operation } from './operation.ts';

export async function fetchSession(store: Store, id: string, sessionTokens: number): Promise<SessionRecord> {
  const row = await requireSession(store.read, id);
  const describe = await describeSessions(store.read, [row], sessionTokens);
  const latest = store.read
    .selectFrom('blocks')
    .select('id')
    .where('session_id', '=', id)
    .where('compacted', '=', 0)
    .orderBy('seq', 'desc')
    .limit(MAX_PAGE_SIZE);
  const idsOf = async (query: typeof latest) => (await query.execute()).map((block) => block.id).reverse();
  return {
    ...describe(row),
    blocks: await idsOf(latest),
    pinnedBlocks: await idsOf(latest.where(IS_PINNED_OR_SUMMARY).where('pinned', '=', 1)),
  };
}

interface SessionOperationsOptions {
  store: Store;
  clock: Clock;
  indexer: Indexer;
  compactor: Compactor;
  settings: Pick<Settings, 'context'>;
}

export function sessionOperations({
  store,
  clock,
  indexer,
  compactor,
  settings,
}: SessionOperationsOptions): Operation[] {
  const recordOf = (id: string) => fetchSession(store, id, settings.context.sessionTokens);

  async function makeSession(session: NewSession, { caller }: Call): Promise<SessionRecord> {
    requireEverySession(caller);
    const from = session.fromSession && authoriseSession(caller, session.fromSession);
    if (from) requireScope(caller, 'read');
    if (from) await indexer.catchUp();
    const id = await store.write(async (tx) => {
      const now = clock.now();
      const to = await createSession(tx, session, now);
      if (from) await copyBlocks(tx, { from: (await requireSession(tx, from)).id, to, filter: session, now });
      return to;
    });
    return recordOf(id);
  }

  return [
    operation('sessions.create', { needs: 'write', input: newSession }, async (session, call) => ({
      data: await makeSession(session, call),
    })),

    operation(
      'sessions.list',
      { needs: 'read', input: pageRequest.extend({ tag: line(64).optional() }) },
      async (query, { caller }) => {
        const page = await listSessions(store.read, { ...query, among: sessionsOf(caller) });
        return mapPage(page, await describeSessions(store.read, page.data, settings.context.sessionTokens));
      },
    ),

    operation('sessions.get', { needs: 'read', input: byId }, async ({ id }, { caller }) => ({
      data: await recordOf(authoriseSession(caller, id)),
    })),

    operation(
      'sessions.update',
      { needs: 'write', input: sessionChange.extend(byId.shape) },
      async (change, { caller }) => {
        const id = authoriseSession(caller, change.id);
        // Without this check, a caller could route the session's other users to an agent that it may not use itself.
        if (change.defaultAgent) authoriseAgent(caller, change.defaultAgent);
        await store.write((tx) => changeSession(tx, id, change, clock.now()));
        return { data: await recordOf(id) };
      },
    ),

    operation(
      'sessions.fork',
      { needs: 'write', input: sessionFork.extend(byId.shape) },
      async ({ id, ...fork }, call) => {
        const original = await recordOf(authoriseSession(call.caller, id));
        const inherited = {
          name: original.name,
          defaultAgent: original.defaultAgent ?? undefined,
          tags: original.tags,
        };
        return { data: await makeSession({ ...inherited, ...fork, fromSession: original.id }, call) };
      },
    ),

    operation('sessions.delete', { needs: 'write', input: byId }, async (input, { caller }) => {
      requireEverySession(caller);
      const id = authoriseSession(caller, input.id);
      if (id === FIRST_SESSION) throw new AIPError('conflict', `${id} is where devices go by default, so it stays.`);
      await store.write((tx) => deleteSession(tx, id));
      await indexer.scrub();
      return { data: { id } };
    }),

    operation(
      'sessions.compact',
      { needs: 'write', input: compactionRequest.extend(byId.shape) },
      async ({ id, ...request }, { caller }) => {
        const { summary, ...outcome } = await compactor.compact(authoriseSession(caller, id), request);
        return { data: { ...outcome, summary: hasScope(caller, 'read') ? summary : null } };
      },
    ),
  ];
}
