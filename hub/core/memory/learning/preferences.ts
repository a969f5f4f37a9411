// Preferences as they are stored. Each belongs to the session where it was said, and is seen only with that session.
import type { Insertable } from 'kysely';
import { AIPError } from '../../../../protocol/errors.ts';
import type { Preference } from '../../../../protocol/records/context.ts';
import { noteChange } from '../../../base/store/events.ts';
import type { Database, Tables } from '../../../base/store/tables.ts';

export const MAX_PREFERENCES_PER_SESSION = 200;
const MAX_LISTED_PREFERENCES = 1000;

type Row = Insertable<Tables['preferences']>;
type PreferenceKey = { key: string; session_id: string | null };

const inSession = (db: Database, session: string | null) =>
  db.selectFrom('preferences').where('session_id', session === null ? 'is' : '=', session);

/** Those that were set by hand first, and then the newest. */
export async function listPreferences(db: Database, sessions: string[] | undefined): Promise<Preference[]> {
  const all = db.selectFrom('preferences').selectAll();
  const rows = await (sessions
    ? all.where((where) => where('session_id', 'in', sessions).or('session_id', 'is', null))
    : all
  )
    .orderBy((column) => column('block_id', 'is not', null))
    .orderBy('updated_at', 'desc')
    .orderBy('seq', 'desc')
    .limit(MAX_LISTED_PREFERENCES)
    .execute();
  return rows.map(({ key, value, session_id, block_id, quote, updated_at }) => ({
    key,
    value,
    session: session_id,
    source: block_id === null ? undefined : { blockId: block_id, quote: quote ?? '' },
    updatedAt: new Date(updated_at).toISOString(),
  }));
}

/** Of each key, the one that stands. */
export function effectiveValues(preferences: Preference[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { key, value } of preferences) if (!values.has(key)) values.set(key, value);
  return values;
}

/** A session's own, as an export has them. */
export async function preferencesOf(db: Database, id: string): Promise<Omit<Preference, 'session'>[]> {
  return (await listPreferences(db, [id])).flatMap(({ session, ...own }) => (session === id ? own : []));
}

/** Gives how many there were. With `undefined` for the sessions, the one for every session goes too. */
export async function removePreferences(tx: Database, key: string, sessions: string[] | undefined): Promise<number> {
  const withKey = tx.deleteFrom('preferences').where('key', '=', key);
  const removed = await (sessions ? withKey.where('session_id', 'in', sessions) : withKey)
    .returning('session_id')
    .execute();
  for (const { session_id } of removed) noteChange(tx, topicOf(session_id));
  return removed.length;
}

const topicOf = (session: string | null) => (session === null ? 'context' : (`session:${session}` as const));

/** Tells whether there was room. */
async function tryUpsert(tx: Database, row: Row & PreferenceKey): Promise<boolean> {
  await tx
    .deleteFrom('preferences')
    .where('seq', 'in', inSession(tx, row.session_id).select('seq').where('key', '=', row.key))
    .execute();
  noteChange(tx, topicOf(row.session_id));
  if ((await inSession(tx, row.session_id).select('seq').execute()).length >= MAX_PREFERENCES_PER_SESSION) return false;
  await tx.insertInto('preferences').values(row).execute();
  return true;
}

export async function setPreference(tx: Database, row: Row & PreferenceKey): Promise<void> {
  if (!(await tryUpsert(tx, row)))
    throw new AIPError('too_large', `A session may have ${MAX_PREFERENCES_PER_SESSION} preferences.`);
}

/** It replaces none that was set by hand, or said later. */
export async function learnPreference(tx: Database, row: Row & PreferenceKey): Promise<void> {
  const existing = await inSession(tx, row.session_id)
    .select(['block_id', 'updated_at'])
    .where('key', '=', row.key)
    .executeTakeFirst();
  if (!existing || (existing.block_id !== null && existing.updated_at <= row.updated_at)) await tryUpsert(tx, row);
}
