// Invocations as they are stored.

import type { Selectable } from 'kysely';
import { AIPError } from '../../protocol/errors.ts';
import type { InvocationFilter, InvocationRecord, InvokeResult } from '../../protocol/invoke.ts';
import type { Page, PageRequest } from '../../protocol/records/pages.ts';
import { invokeResultOf } from '../../protocol/result.ts';
import { type Ending, Stream } from '../deliveries/stream.ts';
import { pageBySequence } from '../store/pages.ts';
import { prepared } from '../store/prepared.ts';
import type { Database, Tables } from '../store/tables.ts';

export type InvocationRow = Omit<Selectable<Tables['invocations']>, 'seq'>;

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

type End = { ending: string; now: number };

/** An update that ends the invocations it is narrowed to, unless they have ended. The prompt is not kept beyond that. */
export function endInvocations(tx: Database, { ending, now }: End) {
  return tx.updateTable('invocations').set({ ending, ended_at: now, request: null }).where('ended_at', 'is', null);
}

export const endInvocation = prepared((tx, end: End & { id: string; stages: string }) =>
  endInvocations(tx, end).set({ stages: end.stages }).where('id', '=', end.id),
);

export const endingOf = (row: InvocationRow): Ending | undefined => (row.ending ? JSON.parse(row.ending) : undefined);

/** An invocation's stream, as far as its row tells it. */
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

/** Waits for a reply, and gives it in the shape of AIP's JSON invoke. One that ends in an error throws it. */
export async function resultOf(stream: Stream): Promise<InvokeResult> {
  return invokeResultOf(stream.start, await stream.ending());
}
