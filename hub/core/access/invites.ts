import { AIPError } from '../../../protocol/errors.ts';
import type { Grant, Invite } from '../../../protocol/records/access.ts';
import type { Database } from '../../base/store/tables.ts';
import { hashOf, newSecret } from './secrets.ts';

export async function createInvite(tx: Database, grant: Grant, expiresAt: number): Promise<Invite> {
  const { secret, hash } = newSecret('invite');
  const row = { secret_hash: hash, permissions: JSON.stringify(grant), expires_at: expiresAt };
  await tx.insertInto('invites').values(row).execute();
  return { invite: secret, expiresAt: new Date(expiresAt).toISOString(), ...grant };
}

/** Uses an invite up, and returns the grant that it carried. */
export async function redeemInvite(tx: Database, invite: string, now: number): Promise<Grant> {
  const row = await tx
    .deleteFrom('invites')
    .where('secret_hash', '=', hashOf(invite))
    .where('expires_at', '>', now)
    .returning('permissions')
    .executeTakeFirst();
  if (row) return JSON.parse(row.permissions);
  throw new AIPError('unauthorized', 'The invite is unknown, used or expired.', {
    hint: 'The owner can make another with `aip devices invite`.',
  });
}

export async function dropExpiredInvites(tx: Database, now: number): Promise<void> {
  await tx.deleteFrom('invites').where('expires_at', '<=', now).execute();
}
