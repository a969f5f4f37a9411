// A question that an agent has asked back. It belongs to the session, so any device there can answer it.
import { MINUTE_MS } from '../../../protocol/constants.ts';
import type { Database } from '../../base/store/tables.ts';

const FOLLOW_UP_MS = 5 * MINUTE_MS;

interface Place {
  tx: Database;
  session?: string;
  now: number;
}

export interface FollowUp<Values> {
  capability: string;
  values: Values;
  missing: string;
}

/** A session has one at most: the latest. */
export async function keepFollowUp({ tx, session, now }: Place, agent: string, followUp: FollowUp<unknown>) {
  if (!session) return;
  const row = { agent_id: agent, request: JSON.stringify(followUp), expires_at: now + FOLLOW_UP_MS };
  await tx
    .insertInto('follow_ups')
    .values({ session_id: session, ...row })
    .onConflict((conflict) => conflict.column('session_id').doUpdateSet(row))
    .execute();
}

/** Only the agent's very next prompt can answer it. */
export async function takeFollowUp<Values>({ tx, session, now }: Place, agent: string) {
  if (!session) return undefined;
  const own = tx.deleteFrom('follow_ups').where('session_id', '=', session).where('agent_id', '=', agent);
  const row = await own.returningAll().executeTakeFirst();
  const followUp: FollowUp<Values> | undefined = row && row.expires_at > now ? JSON.parse(row.request) : undefined;
  return followUp;
}

/** The agent that waits for an answer in a session. */
export async function awaitingAgent(db: Database, session: string, now: number): Promise<string | undefined> {
  const waiting = db.selectFrom('follow_ups').select('agent_id').where('session_id', '=', session);
  return (await waiting.where('expires_at', '>', now).executeTakeFirst())?.agent_id;
}
