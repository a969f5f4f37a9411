// Invocations as they are stored.

import type { Expression, ExpressionBuilder, Selectable, SqlBool } from 'kysely';
import { AIPError } from '../../../protocol/errors.ts';
import type { InvocationFilter, InvocationRecord } from '../../../protocol/invoke.ts';
import type { Page, PageRequest } from '../../../protocol/records/pages.ts';
import { defineEvent, noteChange, publish } from '../../base/store/events.ts';
import { pageBySequence } from '../../base/store/pagination.ts';
import { prepared } from '../../base/store/prepared.ts';
import type { Database, Tables } from '../../base/store/tables.ts';
import { audit } from '../audit/entries.ts';
import type { DelegationGrant } from '../delegation/delegation-grant.ts';
import { type Ending, failure, Stream } from '../deliveries/stream.ts';
import type { Stages } from './stages.ts';

export type InvocationRow = Omit<Selectable<Tables['invocations']>, 'seq'>;

/** An invocation's ending has been stored, by its run or by anyone else. */
export const INVOCATION_ENDED = defineEvent<{ invocation: string }>('ended');

export const insertInvocation = prepared((tx, row: InvocationRow) => tx.insertInto('invocations').values(row));

const byRequest = prepared((db, { callerId, requestId }: { callerId: string; requestId: string }) =>
  db.selectFrom('invocations').selectAll().where('caller_id', '=', callerId).where('request_id', '=', requestId),
);

export async function findByRequest(
  db: Database,
  callerId: string,
  requestId: string,
): Promise<InvocationRow | undefined> {
  return (await byRequest(db, { callerId, requestId })).rows[0];
}

export function findById(db: Database, id: string): Promise<InvocationRow | undefined> {
  return db.selectFrom('invocations').selectAll().where('id', '=', id).executeTakeFirst();
}

/** The newest first. */
export function listInvocations(db: Database, query: InvocationFilter & PageRequest): Promise<Page<InvocationRow>> {
  let matching = db.selectFrom('invocations').selectAll();
  if (query.caller) matching = matching.where('caller_id', '=', query.caller);
  if (query.agent) matching = matching.where('agent_id', '=', query.agent);
  if (query.session) matching = matching.where('session_id', '=', query.session);
  return pageBySequence(query, (count, after = Number.MAX_SAFE_INTEGER) =>
    matching.where('seq', '<', after).orderBy('seq', 'desc').limit(count).execute(),
  );
}

type EndingColumns = { ending: string; now: number };

/**
 * Builds an update that ends unfinished invocations and deletes their stored request, prompt included. The caller adds
 * a `where`.
 */
function endingUpdate(tx: Database, { ending, now }: EndingColumns) {
  return tx.updateTable('invocations').set({ ending, ended_at: now, request: null }).where('ended_at', 'is', null);
}

const endOne = prepared((tx, end: EndingColumns & { id: string; stages: string }) =>
  endingUpdate(tx, end).set({ stages: end.stages }).where('id', '=', end.id),
);

export async function endInvocation(
  tx: Database,
  row: InvocationRow,
  end: { ending: Ending; stages: Stages; now: number },
) {
  const { now } = end;
  await endOne(tx, { id: row.id, now, ending: JSON.stringify(end.ending), stages: JSON.stringify(end.stages) });
  await auditEnding(tx, row, end.ending, now);
}

/**
 * Stores an error as the ending of the matching unfinished invocations, without going through their runs. Returns their
 * number.
 */
export async function endAll(
  tx: Database,
  which: (row: ExpressionBuilder<Tables, 'invocations'>) => Expression<SqlBool>,
  error: AIPError,
  now: number,
): Promise<number> {
  const rows = await endingUpdate(tx, { ending: JSON.stringify(failure(error)), now })
    .where(which)
    .returningAll()
    .execute();
  for (const row of rows) await auditEnding(tx, row, failure(error), now);
  return rows.length;
}

function auditEnding(tx: Database, row: InvocationRow, end: Ending, at: number): Promise<void> {
  const { id, caller_id, agent_id: agent, session_id: session, parent_id: parent } = row;
  noteChange(tx, 'invocations');
  publish(tx, INVOCATION_ENDED, { invocation: id });
  const details = {
    agent,
    session,
    parent: parent ?? undefined,
    outcome: end.type === 'error' ? end.code : 'completed',
  };
  return audit(tx, { at, kind: 'invocation', actor: caller_id, subject: id, details });
}

export function auditDelegation(tx: Database, row: InvocationRow, { chain, ...grant }: DelegationGrant): Promise<void> {
  const details = {
    to: row.agent_id,
    caller: row.caller_id,
    parent: row.parent_id ?? undefined,
    depth: chain.length,
    ...grant,
  };
  return audit(tx, { at: row.accepted_at, kind: 'delegation', actor: chain.at(-1) ?? '', subject: row.id, details });
}

export const interrupted = () =>
  new AIPError('interrupted', 'The hub stopped while the agent was working.', {
    hint: 'It may have acted already, so check before you ask again.',
  });

export const endingOf = (row: Pick<InvocationRow, 'ending'>): Ending | undefined =>
  row.ending ? JSON.parse(row.ending) : undefined;

/** Builds an invocation's stream from its row: the start, and the transcript and ending if they are stored. */
export function streamOf(row: InvocationRow): Stream {
  const { id: invocationId, agent_id: agent, session_id, voiced, transcript } = row;
  const stream = new Stream(
    { type: 'start', kind: 'reply', invocationId, agent, session: session_id ?? undefined },
    voiced ? 'asked' : 'none',
  );
  if (transcript !== null) stream.push({ type: 'transcript', content: transcript });
  const ending = endingOf(row);
  if (ending) stream.end(ending);
  return stream;
}

export function describeInvocation(row: InvocationRow): InvocationRecord {
  const known = {
    id: row.id,
    agent: row.agent_id,
    session: row.session_id,
    caller: row.caller_id,
    parent: row.parent_id ?? undefined,
    createdAt: new Date(row.accepted_at).toISOString(),
    endedAt: row.ended_at === null ? undefined : new Date(row.ended_at).toISOString(),
    stages: row.stages ? JSON.parse(row.stages) : undefined,
    transcript: row.transcript ?? undefined,
  };
  const ending = endingOf(row);
  if (!ending) return { ...known, status: 'running' };
  if (ending.type === 'complete') {
    const { output, usage, blocksCreated } = ending;
    return { ...known, status: 'completed', output, usage, blocksCreated };
  }
  return { ...known, status: 'failed', error: AIPError.from(ending).toJSON() };
}
