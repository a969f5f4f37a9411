import { randomText } from '../../../protocol/random.ts';
import type { Database } from './tables.ts';

/**
 * Returns the hub's id, creating it on first use. Devices' signatures are valid only for this id, so it is stored in
 * the database and moves with it.
 */
export async function hubIdentity(tx: Database, now: number): Promise<string> {
  const existing = await tx.selectFrom('hub').select('id').executeTakeFirst();
  if (existing) return existing.id;
  const id = `urn:aip:${randomText(16)}`;
  await tx.insertInto('hub').values({ id, created_at: now }).execute();
  return id;
}

/** Returns the hub's secret key for `purpose`, generating it on first use. */
export async function hubKey(tx: Database, purpose: string, generate: () => string): Promise<string> {
  const existing = await tx.selectFrom('hub_keys').select('secret').where('purpose', '=', purpose).executeTakeFirst();
  if (existing) return existing.secret;
  const secret = generate();
  await tx.insertInto('hub_keys').values({ purpose, secret }).execute();
  return secret;
}
