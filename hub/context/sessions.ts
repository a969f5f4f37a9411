import type { Selectable } from 'kysely';
import { AIPError } from '../../protocol/errors.ts';
import { randomId } from '../../protocol/random.ts';
import type { Page, PageRequest } from '../../protocol/records/pages.ts';
import type { NewSession, SessionChange, SessionRecord } from '../../protocol/records/sessions.ts';
import { pageBySequence } from '../store/pages.ts';
import type { Database, Tables } from '../store/tables.ts';
import { insertTags, replaceTags, taggedWith, tagsOf } from './tags.ts';

export type SessionRow = Selectable<Tables['sessions']>;

export function findSession(db: Database, id: string): Promise<SessionRow | undefined> {
  return db.selectFrom('sessions').selectAll().where('id', '=', id).executeTakeFirst();
}

export async function requireSession(db: Database, id: string): Promise<SessionRow> {
  const row = await findSession(db, id);
  if (!row) throw noSuchSession(id);
  return row;
}

/** Makes an empty session, and returns its id. */
export async function createSession(tx: Database, session: NewSession, now: number): Promise<string> {
  const { id = randomId('sess'), name, defaultAgent, tags } = session;
  if (await findSession(tx, id)) throw new AIPError('conflict', `There is already a session ${id}.`);
  await tx
    .insertInto('sessions')
    .values({ id, name, default_agent: defaultAgent, created_at: now, updated_at: now })
    .execute();
  await insertTags(tx, 'session_tags', id, tags);
  return id;
}

export async function changeSession(tx: Database, id: string, change: SessionChange, now: number): Promise<void> {
  await requireSession(tx, id);
  const { name, defaultAgent, tags } = change;
  await tx
    .updateTable('sessions')
    .set({ name, default_agent: defaultAgent, updated_at: now })
    .where('id', '=', id)
    .execute();
  if (tags) await replaceTags(tx, 'session_tags', id, tags);
}

export async function deleteSession(tx: Database, id: string): Promise<void> {
  await requireSession(tx, id);
  await tx.deleteFrom('sessions').where('id', '=', id).execute();
}

/** The newest first. `among` confines the list to a grant's sessions. */
export function listSessions(
  db: Database,
  query: PageRequest & { tag?: string; among?: string[] },
): Promise<Page<SessionRow>> {
  let matching = db.selectFrom('sessions').selectAll();
  if (query.among) matching = matching.where('id', 'in', query.among);
  if (query.tag) matching = matching.where('id', 'in', taggedWith(db, 'session_tags', [query.tag]));
  return pageBySequence(query, (count, after = Number.MAX_SAFE_INTEGER) =>
    matching.where('seq', '<', after).orderBy('seq', 'desc').limit(count).execute(),
  );
}

/** Returns the function that gives the record of any of these rows. */
export async function describeSessions(db: Database, rows: SessionRow[], maxTokens: number) {
  const tags = await tagsOf(
    db,
    'session_tags',
    rows.map((row) => row.id),
  );
  return (row: SessionRow): SessionRecord => ({
    id: row.id,
    name: row.name,
    defaultAgent: row.default_agent,
    tags: tags(row.id),
    metrics: {
      totalTokens: row.total_tokens,
      maxTokens,
      tokensRemainingPct: Math.max(0, Math.round(1000 * (1 - row.total_tokens / maxTokens)) / 10),
      compactionCount: row.compaction_count,
      blockCount: row.block_count,
      invocationCount: row.invocation_count,
    },
    createdAt: new Date(row.created_at).toISOString(),
    updatedAt: new Date(row.updated_at).toISOString(),
  });
}

export const noSuchSession = (id: string) =>
  new AIPError('not_found', `There is no session ${id}.`, { hint: '`aip sessions` lists them.' });
