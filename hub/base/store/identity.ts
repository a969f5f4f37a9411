import { randomText } from '../../../protocol/random.ts';
import type { Database } from './tables.ts';

/** The hub's id, made on first use. Devices sign for this id alone, so it lives and moves with the database. */
export async function hubIdentity(tx: Database, now: number): Promise<string> {
  const known = await tx.selectFrom('hub').select('id').executeTakeFirst();
  if (known) return known.id;
  const id = `urn:aip:${randomText(16)}`;
  await tx.insertInto('hub').values({ id, created_at: now }).execute();
  return id;
}

/** A key of the hub's own, made on first use. */
export async function hubKey(tx: Database, purpose: string, make: () => string): Promise<string> {
  const known = await tx.selectFrom('hub_keys').select('secret').where('purpose', '=', purpose).executeTakeFirst();
  if (known) return known.secret;
  const secret = make();
  await tx.insertInto('hub_keys').values({ purpose, secret }).execute();
  return secret;
}
