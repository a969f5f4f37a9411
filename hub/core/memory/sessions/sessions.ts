import type { Selectable } from 'kysely';
import { AIPError } from '../../../../protocol/errors.ts';
import { randomId } from '../../../../protocol/random.ts';
import type { Page, PageRequest } from '../../../../protocol/records/pages.ts';
import type { NewSession, SessionChange, SessionRecord } from '../../../../protocol/records/sessions.ts';
import { noteChange } from '../../../base/store/events.ts';
import { pageBySequence } from '../../../base/store/pagination.ts';
import { prepared } from '../../../base/store/prepared.ts';
import type { Database, Tables } from '../../../base/store/tables.ts';
import { rewindProgress } from './index-progress.ts';
import { insertTags, namesOf, replaceTags, taggedWith, tagsOf } from './tags.ts';

export type SessionRow = Selectable<Tables['sessions']>;

const sessionById = prepared((db, { id }: { id: string }) =>
  db.selectFrom('sessions').selectAll().where('id', '=', id),
);

export async function findSession(db: Database, id: string): Promise<SessionRow | undefined> {
  return (await sessionById(db, { id })).rows[0];
}

export async function requireSession(db: Database, id: string): Promise<SessionRow> {
  const row = await findSession(db, id);
  if (!row) throw noSuchSession(id);
  return row;
}

/** Creates an empty session, and returns its id. */
export async function createSession(tx: Database, session: NewSession, now: number): Promise<string> {
  const { id = randomId('sess'), name, defaultAgent, tags } = session;
  if (await findSession(tx, id)) throw new AIPError('conflict', `There is already a session ${id}.`);
  await tx
    .insertInto('sessions')
    .values({ id, name, default_agent: defaultAgent, created_at: now, updated_at: now })
    .execute();
  await insertTags(tx, 'session_tags', id, tags);
  noteChange(tx, `session:${id}`);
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
  noteChange(tx, `session:${id}`);
}

type MetricsDelta = { tokens: number; blocks: number; invocations: number; now: number };

const addToTotals = prepared((tx, delta: MetricsDelta & { id: string }) =>
  tx
    .updateTable('sessions')
    .set((column) => ({
      total_tokens: column('total_tokens', '+', delta.tokens),
      block_count: column('block_count', '+', delta.blocks),
      invocation_count: column('invocation_count', '+', delta.invocations),
      updated_at: delta.now,
    }))
    .where('id', '=', delta.id),
);

/** Adds `delta` to a session's metrics. Call this when blocks are added or removed. */
export async function adjustSessionMetrics(tx: Database, id: string, delta: MetricsDelta): Promise<void> {
  if ((await addToTotals(tx, { ...delta, id })).numAffectedRows === 0n) throw noSuchSession(id);
  noteChange(tx, `session:${id}`);
}

/** Recomputes a session's block and token counts from its live blocks. Use this after changing many blocks. */
export async function recountSessionMetrics(tx: Database, id: string): Promise<void> {
  const totals = await tx
    .selectFrom('blocks')
    .select(({ fn }) => [fn.countAll<number>().as('blocks'), fn.sum<number | null>('tokens').as('tokens')])
    .where('session_id', '=', id)
    .where('compacted', '=', 0)
    .executeTakeFirstOrThrow();
  await tx
    .updateTable('sessions')
    .set({ block_count: totals.blocks, total_tokens: totals.tokens ?? 0 })
    .where('id', '=', id)
    .execute();
  noteChange(tx, `session:${id}`);
}

export async function deleteSession(tx: Database, id: string): Promise<void> {
  await requireSession(tx, id);
  await tx.deleteFrom('sessions').where('id', '=', id).execute();
  await rewindProgress(tx);
  noteChange(tx, `session:${id}`);
}

/** Lists sessions, newest first. `among` restricts the list to the given ids, such as those that a grant covers. */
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

/** Loads the tags of all the rows in one query, and returns a function that turns any of those rows into its record. */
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
    tags: namesOf(tags(row.id)),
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

const noSuchSession = (id: string) =>
  new AIPError('not_found', `There is no session ${id}.`, { hint: '`aip sessions` lists them.' });
