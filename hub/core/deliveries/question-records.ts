// Questions as they are stored.

import type { Selectable } from 'kysely';
import { AIPError } from '../../../protocol/errors.ts';
import type { QuestionRecord } from '../../../protocol/records/messages.ts';
import { defineEvent, publish } from '../../base/store/events.ts';
import type { Database, Tables } from '../../base/store/tables.ts';
import { audit, HUB_ACTOR } from '../audit/entries.ts';
import { Stream } from './stream.ts';

export type QuestionRow = Selectable<Tables['questions']>;

/** A question has been answered, or has expired. */
export const QUESTION_CLOSED = defineEvent<{ record: QuestionRecord }>('closed');

/**
 * Builds an update that makes open questions expire at once, without their fallback option. The caller adds a `where`.
 */
export const expireNow = (tx: Database) =>
  tx.updateTable('questions').set({ expires_at: 0, option: null }).where('status', '=', 'open');

export async function closeQuestion(
  tx: Database,
  row: QuestionRow,
  change: Partial<QuestionRow>,
  at: number,
): Promise<QuestionRecord> {
  const closed = describeQuestion({ ...row, ...change });
  await tx.updateTable('questions').set(change).where('id', '=', row.id).execute();
  await tx.deleteFrom('deliveries').where('caller_id', 'in', closed.devices).where('stream_id', '=', row.id).execute();
  const { id: question, status, option, device, text } = closed;
  await audit(tx, {
    at,
    kind: 'answer',
    actor: device ?? HUB_ACTOR,
    subject: row.invocation_id ?? question,
    details: { question, asker: row.asker_id, text, status, option },
  });
  publish(tx, QUESTION_CLOSED, { record: closed });
  return closed;
}

function findQuestion(db: Database, id: string): Promise<QuestionRow | undefined> {
  return db.selectFrom('questions').selectAll().where('id', '=', id).executeTakeFirst();
}

/** @param askerId If given, a question from any other asker counts as not found. */
export async function requireQuestion(db: Database, id: string, askerId?: string): Promise<QuestionRow> {
  const row = await findQuestion(db, id);
  if (row && row.asker_id === (askerId ?? row.asker_id)) return row;
  throw new AIPError('not_found', `There is no question ${id}.`);
}

export async function requireAsked(db: Database, id: string, deviceId: string): Promise<QuestionRow> {
  const row = await findQuestion(db, id);
  if (row && describeQuestion(row).devices.includes(deviceId)) return row;
  throw new AIPError('not_found', 'This device was asked no such question.');
}

/** The newest first. */
export function openQuestionsOf(db: Database, devices: string[], now: number): Promise<QuestionRow[]> {
  return db
    .selectFrom('deliveries')
    .innerJoin('questions', 'questions.id', 'deliveries.stream_id')
    .selectAll('questions')
    .where('caller_id', 'in', devices)
    .where('kind', '=', 'question')
    .where('questions.expires_at', '>', now)
    .orderBy('seq', 'desc')
    .execute();
}

export async function countOpenQuestions(db: Database, askerId: string): Promise<number> {
  return (
    await db.selectFrom('questions').select('id').where('status', '=', 'open').where('asker_id', '=', askerId).execute()
  ).length;
}

export function describeQuestion(row: QuestionRow): QuestionRecord {
  return {
    id: row.id,
    text: row.text,
    options: JSON.parse(row.options),
    devices: JSON.parse(row.devices),
    status: row.status,
    option: (row.status !== 'open' && row.option) || undefined,
    device: row.answered_by ?? undefined,
    expiresAt: new Date(row.expires_at).toISOString(),
  };
}

export async function questionStream(db: Database, id: string): Promise<Stream | undefined> {
  const row = await findQuestion(db, id);
  if (!row) return undefined;
  const start = { type: 'start', kind: 'question', invocationId: row.invocation_id ?? undefined } as const;
  return Stream.replay(start, { type: 'complete', output: row.text, options: JSON.parse(row.options) });
}
