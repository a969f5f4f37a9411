// The keys that sign checkpoints. Only the current key signs. A retired key stays published for as long as the
// checkpoints that it signed are retained.
import { createPrivateKey, generateKeyPairSync, sign } from 'node:crypto';
import { randomId } from '../../../protocol/random.ts';
import type { PublicKeys } from '../../../protocol/records/audit.ts';
import type { Database } from '../../base/store/tables.ts';

const activeKeyQuery = (db: Database) => db.selectFrom('audit_keys').selectAll().where('retired_at', 'is', null);

function publicPartOf(jwk: string): JsonWebKey {
  const { kty, crv, x, y }: JsonWebKey = JSON.parse(jwk);
  return { kty, crv, x, y };
}

export async function currentKey(tx: Database, now: number) {
  const existing = await activeKeyQuery(tx).executeTakeFirst();
  if (existing) return existing;
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const jwk = JSON.stringify(privateKey.export({ format: 'jwk' }));
  const created = { id: randomId('sig'), jwk, created_at: now, retired_at: null };
  await tx.insertInto('audit_keys').values(created).execute();
  return created;
}

/**
 * Retires the current key, discarding its private part, and creates another. Returns the ids of the old and the new
 * key.
 */
export async function replaceKey(tx: Database, now: number): Promise<{ retired: string; kid: string }> {
  const { id, jwk } = await currentKey(tx, now);
  const retired = { jwk: JSON.stringify(publicPartOf(jwk)), retired_at: now };
  await tx.updateTable('audit_keys').set(retired).where('id', '=', id).execute();
  return { retired: id, kid: (await currentKey(tx, now)).id };
}

/** Returns the public keys as a JWK Set, newest first. */
export async function publicKeys(db: Database): Promise<PublicKeys> {
  const rows = await db.selectFrom('audit_keys').selectAll().execute();
  rows.sort((a, b) => (b.retired_at ?? Infinity) - (a.retired_at ?? Infinity));
  return { keys: rows.map(({ id, jwk }) => ({ ...publicPartOf(jwk), kid: id, alg: 'ES256', use: 'sig' })) };
}

/**
 * Returns a compact JWS. It signs synchronously instead of using `jose`, which would wait for another thread: a
 * transaction must wait for nothing but its own queries.
 */
export async function signClaims(tx: Database, claims: object, now: number): Promise<string> {
  const { id, jwk } = await currentKey(tx, now);
  const parts = [{ alg: 'ES256', kid: id, typ: 'aip-checkpoint+jwt' }, claims];
  const input = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  const key = createPrivateKey({ key: JSON.parse(jwk), format: 'jwk' });
  return `${input}.${sign('sha256', Buffer.from(input), { key, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
}
