// A question that the assistant has asked back. It belongs to the session, so any device there can answer it.

import { MINUTE_MS } from '../../../protocol/constants.ts';
import type { Database } from '../../store/tables.ts';
import type { Scene, Values } from './capability.ts';

const FOLLOW_UP_MS = 5 * MINUTE_MS;

export interface FollowUp {
  capability: string;
  values: Values;
  missing: string;
}

export async function keepFollowUp({ tx, session, now }: Scene, followUp: FollowUp): Promise<void> {
  if (!session) return;
  const row = { session_id: session, request: JSON.stringify(followUp), expires_at: now + FOLLOW_UP_MS };
  await tx.insertInto('follow_ups').values(row).execute();
}

/** Only the very next prompt can answer it. */
export async function takeFollowUp({ tx, session, now }: Scene): Promise<FollowUp | undefined> {
  if (!session) return undefined;
  const row = await tx.deleteFrom('follow_ups').where('session_id', '=', session).returningAll().executeTakeFirst();
  return row && row.expires_at > now ? JSON.parse(row.request) : undefined;
}

export async function hasFollowUp(db: Database, session: string, now: number): Promise<boolean> {
  const waiting = db.selectFrom('follow_ups').select('session_id').where('session_id', '=', session);
  return (await waiting.where('expires_at', '>', now).executeTakeFirst()) !== undefined;
}
