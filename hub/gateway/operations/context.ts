// Search, tags, preferences, and the owner's rules for them.

import { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { nothing, reference } from '../../../protocol/fields.ts';
import { contextRules, newPreference, preferenceName, tagChange } from '../../../protocol/records/context.ts';
import { searchRequest } from '../../../protocol/records/search.ts';
import type { Store } from '../../base/store/store.ts';
import { authoriseSession, defaultSessionOf, sessionsOf } from '../../core/access/grants.ts';
import type { Agents } from '../../core/agents/registry.ts';
import { listPreferences, removePreferences, setPreference } from '../../core/memory/learning/preferences.ts';
import { changeRules, readRules } from '../../core/memory/learning/rules.ts';
import type { Indexer } from '../../core/memory/search/indexer.ts';
import type { Search } from '../../core/memory/search/search.ts';
import { changeTagged, countTags } from '../../core/memory/sessions/edit-blocks.ts';
import { requireSession } from '../../core/memory/sessions/sessions.ts';
import { type Call, type Operation, operation } from './operation.ts';

const inSession = z.object({ session: reference.optional() });

interface ContextOperationsOptions {
  store: Store;
  clock: Clock;
  agents: Agents;
  indexer: Indexer;
  search: Search;
}

export function contextOperations({ store, clock, agents, indexer, search }: ContextOperationsOptions): Operation[] {
  /**
   * Returns the ids of the named sessions, which must all exist and be granted. If none is named, returns the granted
   * sessions, with `undefined` for all.
   */
  async function authoriseSessions(
    named: string[] | string | undefined,
    { caller }: Call,
  ): Promise<string[] | undefined> {
    const ids = [named ?? []].flat().map((name) => authoriseSession(caller, name));
    for (const id of ids) await requireSession(store.read, id);
    return ids.length > 0 ? ids : sessionsOf(caller);
  }

  /**
   * Returns the session to store a preference in, or `null` for a global preference. A global preference applies to
   * every session, so only a caller that is granted all sessions may set one.
   */
  async function sessionForPreference(session: string | undefined, call: Call): Promise<string | null> {
    const own = sessionsOf(call.caller) && defaultSessionOf(call.caller);
    return (await authoriseSessions(session ?? own, call))?.[0] ?? null;
  }

  return [
    operation('search', { needs: 'read', input: searchRequest }, async (request, call) => {
      const { tags, types } = request;
      const sessions = await authoriseSessions(request.sessions, call);
      return { data: await search.find(request, { sessions, tags, types }) };
    }),

    operation('search.status', { needs: 'admin', input: nothing }, async () => ({
      data: await indexer.status(),
    })),

    operation('search.reindex', { needs: 'admin', input: nothing }, async () => {
      await indexer.dropVectors();
      return { data: await indexer.status() };
    }),

    operation('tags.list', { needs: 'read', input: inSession }, async ({ session }, call) => {
      await indexer.catchUp();
      return { data: await countTags(store.read, await authoriseSessions(session, call)) };
    }),

    operation('tags.change', { needs: 'write', input: tagChange }, async (change, call) => {
      const sessions = await authoriseSessions(change.session, call);
      await indexer.catchUp();
      return { data: { blocks: await store.write((tx) => changeTagged(tx, sessions, change)) } };
    }),

    operation('preferences.list', { needs: 'read', input: inSession }, async ({ session }, call) => {
      await indexer.catchUp();
      return { data: await listPreferences(store.read, await authoriseSessions(session, call)) };
    }),

    operation('preferences.set', { needs: 'write', input: newPreference }, async ({ key, value, session }, call) => {
      const [session_id, updated_at] = [await sessionForPreference(session, call), clock.now()];
      await store.write((tx) => setPreference(tx, { key, value, session_id, updated_at }));
      return { data: { key, value, session: session_id, updatedAt: new Date(updated_at).toISOString() } };
    }),

    operation('preferences.delete', { needs: 'write', input: preferenceName }, async ({ key, session }, call) => {
      const sessions = await authoriseSessions(session, call);
      await indexer.catchUp();
      const removed = await store.write((tx) => removePreferences(tx, key, sessions));
      if (removed === 0) throw new AIPError('not_found', `There is no preference ${key} that this caller may remove.`);
      return { data: { key, removed } };
    }),

    operation('rules.get', { needs: 'admin', input: nothing }, async () => ({
      data: await readRules(store.read),
    })),

    operation('rules.update', { needs: 'admin', input: contextRules.partial() }, async (change) => {
      if (change.summariser) agents.require(change.summariser).requireModel();
      return { data: await store.write((tx) => changeRules(tx, change)) };
    }),
  ];
}
