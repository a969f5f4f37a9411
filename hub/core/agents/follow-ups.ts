// A follow-up is an agent's question about a missing parameter. It belongs to the session, so any device there can
// answer it.
import { MINUTE_MS } from '../../../protocol/constants.ts';
import type { Database } from '../../base/store/tables.ts';

const FOLLOW_UP_MS = 5 * MINUTE_MS;

interface FollowUpScope {
  tx: Database;
  session?: string;
  now: number;
}

export interface FollowUp<Values> {
  capability: string;
  values: Values;
  missing: string;
}

/** Stores a follow-up, replacing the session's previous one. */
export async function saveFollowUp({ tx, session, now }: FollowUpScope, agent: string, followUp: FollowUp<unknown>) {
  if (!session) return;
  const row = { agent_id: agent, request: JSON.stringify(followUp), expires_at: now + FOLLOW_UP_MS };
  await tx
    .insertInto('follow_ups')
    .values({ session_id: session, ...row })
    .onConflict((conflict) => conflict.column('session_id').doUpdateSet(row))
    .execute();
}

/** Returns the agent's unexpired follow-up and deletes it, so that only the agent's very next prompt can answer it. */
export async function takeFollowUp<Values>({ tx, session, now }: FollowUpScope, agent: string) {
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
