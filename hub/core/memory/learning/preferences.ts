// Storage of preferences. A preference belongs to the session in which it was stated, and is visible only with that
// session. A preference with a null `session_id` applies to every session.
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

/** Lists preferences in order of precedence: manually set before learned, and then newest first. */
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

/**
 * Returns the value in effect for each key. `preferences` must be in order of precedence, as from `listPreferences`.
 */
export function effectiveValues(preferences: Preference[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const { key, value } of preferences) if (!values.has(key)) values.set(key, value);
  return values;
}

/** Returns only the preferences that belong to this session, in the form used by an export. */
export async function preferencesOf(db: Database, id: string): Promise<Omit<Preference, 'session'>[]> {
  return (await listPreferences(db, [id])).flatMap(({ session, ...own }) => (session === id ? own : []));
}

/**
 * Deletes the preferences with this key, and returns how many there were. If `sessions` is `undefined`, it deletes them
 * from every session, and the hub-wide preference too.
 */
export async function removePreferences(tx: Database, key: string, sessions: string[] | undefined): Promise<number> {
  const withKey = tx.deleteFrom('preferences').where('key', '=', key);
  const removed = await (sessions ? withKey.where('session_id', 'in', sessions) : withKey)
    .returning('session_id')
    .execute();
  for (const { session_id } of removed) noteChange(tx, topicOf(session_id));
  return removed.length;
}

const topicOf = (session: string | null) => (session === null ? 'context' : (`session:${session}` as const));

/** Inserts or replaces a preference. Returns false if the session already has the maximum number. */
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

/** Stores a learned preference, unless the existing value was set manually or stated more recently. */
export async function learnPreference(tx: Database, row: Row & PreferenceKey): Promise<void> {
  const existing = await inSession(tx, row.session_id)
    .select(['block_id', 'updated_at'])
    .where('key', '=', row.key)
    .executeTakeFirst();
  if (!existing || (existing.block_id !== null && existing.updated_at <= row.updated_at)) await tryUpsert(tx, row);
}
