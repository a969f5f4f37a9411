// Exports sessions from the database and imports them into it. Each export or import runs in one transaction, so it
// never sees or leaves a partial state.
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
import { blocksAtInBatches } from '../../core/memory/sessions/blocks.ts';
import { createSession, describeSessions, findSession, requireSession } from '../../core/memory/sessions/sessions.ts';
import type { ImportedSession } from './format.ts';

/** The approximate size that an export adds to each block's content, for its id and metadata. */
const BLOCK_OVERHEAD_BYTES = 400;

export async function exportSession(tx: Database, id: string, maxTokens: number): Promise<SessionExport> {
  const row = await requireSession(tx, id);
  const blocks = await tx
    .selectFrom('blocks')
    .select(({ fn }) => ['seq', fn<number>('octet_length', ['content']).as('bytes')])
    .where('session_id', '=', id)
    .orderBy('seq')
    .execute();
  if (blocks.reduce((sum, { bytes }) => sum + bytes + BLOCK_OVERHEAD_BYTES, 0) > LIMITS.importBytes) {
    throw new AIPError('too_large', `An export may have ${LIMITS.importBytes / MIB} MiB.`, {
      hint: 'Fork parts of the session by tag, and export those.',
    });
  }
  return {
    format: EXPORT_FORMAT,
    version: EXPORT_VERSION,
    session: (await describeSessions(tx, [row], maxTokens))(row),
    blocks: await blocksAtInBatches(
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

/**
 * Stores an imported session as a new session, changing no existing data. It keeps its id unless that id is already in
 * use.
 */
export async function importSession(
  tx: Database,
  imported: ImportedSession,
  now: number,
): Promise<ImportReport['sessions'][number]> {
  const {
    id: requestedId = '',
    name = 'Imported',
    defaultAgent,
    tags,
    createdAt,
    updatedAt,
    metrics,
  } = imported.session;
  const isFree = SESSION_ID.test(requestedId) && !(await findSession(tx, requestedId));
  const id = await createSession(
    tx,
    { id: isFree ? requestedId : undefined, name, defaultAgent: defaultAgent ?? undefined, tags },
    now,
  );
  await storeContents(tx, id, imported, now);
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
  return { id, name, blocks: imported.blocks.length };
}
