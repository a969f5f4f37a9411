// Sessions into and out of the database. Each way is one job of the store, so it sees and leaves no half of anything.
import { LIMITS, MIB } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { SESSION_ID } from '../../../protocol/records/sessions.ts';
import {
  EXPORT_FORMAT,
  EXPORT_VERSION,
  type ImportReport,
  type SessionExport,
} from '../../../protocol/records/transfer.ts';
import type { Database } from '../../base/store/tables.ts';
import { storeContents } from '../../core/memory/context/contents.ts';
import { preferencesOf } from '../../core/memory/learning/preferences.ts';
import { everyBlockAt } from '../../core/memory/sessions/blocks.ts';
import { createSession, describeSessions, findSession, requireSession } from '../../core/memory/sessions/sessions.ts';
import type { ImportedSession } from './format.ts';

/** About what an export adds to a block's content. */
const TRIMMINGS_BYTES = 400;

export async function exportSession(tx: Database, id: string, maxTokens: number): Promise<SessionExport> {
  const row = await requireSession(tx, id);
  const blocks = await tx
    .selectFrom('blocks')
    .select(({ fn }) => ['seq', fn<number>('octet_length', ['content']).as('bytes')])
    .where('session_id', '=', id)
    .orderBy('seq')
    .execute();
  if (blocks.reduce((sum, { bytes }) => sum + bytes + TRIMMINGS_BYTES, 0) > LIMITS.importBytes) {
    throw new AIPError('too_large', `An export may have ${LIMITS.importBytes / MIB} MiB.`, {
      hint: 'Fork parts of the session by tag, and export those.',
    });
  }
  return {
    format: EXPORT_FORMAT,
    version: EXPORT_VERSION,
    session: (await describeSessions(tx, [row], maxTokens))(row),
    blocks: await everyBlockAt(
      tx,
      blocks.map(({ seq }) => seq),
    ),
    lists: await tx
      .selectFrom('list_items')
      .select(['list', 'item'])
      .where('session_id', '=', id)
      .orderBy('seq')
      .execute(),
    preferences: await preferencesOf(tx, id),
  };
}

/** A session keeps its id unless that is in use. Nothing that is there is changed. */
export async function importSession(
  tx: Database,
  draft: ImportedSession,
  now: number,
): Promise<ImportReport['sessions'][number]> {
  const { id: wanted = '', name = 'Imported', defaultAgent, tags, createdAt, updatedAt, metrics } = draft.session;
  const isFree = SESSION_ID.test(wanted) && !(await findSession(tx, wanted));
  const id = await createSession(
    tx,
    { id: isFree ? wanted : undefined, name, defaultAgent: defaultAgent ?? undefined, tags },
    now,
  );
  await storeContents(tx, id, draft, now);
  await tx
    .updateTable('sessions')
    .set({
      created_at: createdAt ? Date.parse(createdAt) : now,
      updated_at: updatedAt ? Date.parse(updatedAt) : now,
      compaction_count: metrics?.compactionCount ?? 0,
      invocation_count: metrics?.invocationCount ?? 0,
    })
    .where('id', '=', id)
    .execute();
  return { id, name, blocks: draft.blocks.length };
}
