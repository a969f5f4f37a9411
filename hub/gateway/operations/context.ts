// Search, tags, preferences, and the owner's rules for them.

import { z } from 'zod';
import { AIPError } from '../../../protocol/errors.ts';
import { nothing, reference } from '../../../protocol/fields.ts';
import { contextRules, newPreference, preferenceName, tagChange } from '../../../protocol/records/context.ts';
import { searchRequest } from '../../../protocol/records/search.ts';
import { authoriseSession, defaultSessionOf, sessionsOf } from '../../core/access/grants.ts';
import { listPreferences, removePreferences, setPreference } from '../../core/memory/learning/preferences.ts';
import { changeRules, readRules } from '../../core/memory/learning/rules.ts';
import { changeTagged, countTags } from '../../core/memory/sessions/edit-blocks.ts';
import { requireSession } from '../../core/memory/sessions/sessions.ts';
import { type Call, operation } from './operation.ts';

const inSession = z.object({ session: reference.optional() });

/** The sessions that are named, all of which must be within the grant, or else the whole grant. */
async function reachSessions(
  named: string[] | string | undefined,
  { caller, store }: Call,
): Promise<string[] | undefined> {
  const ids = [named ?? []].flat().map((name) => authoriseSession(caller, name));
  for (const id of ids) await requireSession(store.read, id);
  return ids.length > 0 ? ids : sessionsOf(caller);
}

/** A preference for every session is seen by all, so only a caller that has them all may set one. */
async function homeOfPreference(session: string | undefined, call: Call): Promise<string | null> {
  const own = sessionsOf(call.caller) && defaultSessionOf(call.caller);
  return (await reachSessions(session ?? own, call))?.[0] ?? null;
}

export const CONTEXT_OPERATIONS = [
  operation('search', { needs: 'read', input: searchRequest }, async (request, call) => ({
    data: await call.search.find(request, { ...request, sessions: await reachSessions(request.sessions, call) }),
  })),

  operation('search.status', { needs: 'admin', input: nothing }, async (_, { indexer }) => ({
    data: await indexer.status(),
  })),

  operation('search.reindex', { needs: 'admin', input: nothing }, async (_, { indexer }) => {
    await indexer.dropVectors();
    return { data: await indexer.status() };
  }),

  operation('tags.list', { needs: 'read', input: inSession }, async ({ session }, call) => {
    await call.indexer.catchUp();
    return { data: await countTags(call.store.read, await reachSessions(session, call)) };
  }),

  operation('tags.change', { needs: 'write', input: tagChange }, async (change, call) => {
    const sessions = await reachSessions(change.session, call);
    await call.indexer.catchUp();
    return { data: { blocks: await call.store.write((tx) => changeTagged(tx, sessions, change)) } };
  }),

  operation('preferences.list', { needs: 'read', input: inSession }, async ({ session }, call) => {
    await call.indexer.catchUp();
    return { data: await listPreferences(call.store.read, await reachSessions(session, call)) };
  }),

  operation('preferences.set', { needs: 'write', input: newPreference }, async ({ key, value, session }, call) => {
    const [session_id, updated_at] = [await homeOfPreference(session, call), call.clock.now()];
    await call.store.write((tx) => setPreference(tx, { key, value, session_id, updated_at }));
    return { data: { key, value, session: session_id, updatedAt: new Date(updated_at).toISOString() } };
  }),

  operation('preferences.delete', { needs: 'write', input: preferenceName }, async ({ key, session }, call) => {
    const sessions = await reachSessions(session, call);
    await call.indexer.catchUp();
    const removed = await call.store.write((tx) => removePreferences(tx, key, sessions));
    if (removed === 0) throw new AIPError('not_found', `There is no preference ${key} that this caller may remove.`);
    return { data: { key, removed } };
  }),

  operation('rules.get', { needs: 'admin', input: nothing }, async (_, { store }) => ({
    data: await readRules(store.read),
  })),

  operation('rules.update', { needs: 'admin', input: contextRules.partial() }, async (change, { store, agents }) => {
    if (change.summariser) agents.require(change.summariser).requireModel();
    return { data: await store.write((tx) => changeRules(tx, change)) };
  }),
];
