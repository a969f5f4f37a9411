import { createHmac } from 'node:crypto';
import type { Clock } from '../../../protocol/clock.ts';
import { randomText } from '../../../protocol/random.ts';
import { hubKey } from '../../base/store/identity.ts';
import type { Store } from '../../base/store/store.ts';
import { NONCE_MS, type Nonces } from '../../core/access/nonces.ts';

/**
 * DPoP nonces for replicas. Each replica derives the same nonce from the time, and used proofs are recorded in the
 * database.
 */
export async function sharedNonces({ store, clock }: { store: Store; clock: Clock }): Promise<Nonces> {
  const key = await store.write((tx) => hubKey(tx, 'nonces', () => randomText(40)));
  const nonceAt = (periodsAhead: number) =>
    createHmac('sha256', key)
      .update(String(Math.floor(clock.now() / NONCE_MS) + periodsAhead))
      .digest('base64url')
      .slice(0, 22);

  return {
    current: () => nonceAt(0),
    async use(nonce, hash) {
      // The next period's nonce is accepted too, because another replica's clock may be ahead.
      if (![0, -1, 1].some((periodsAhead) => nonceAt(periodsAhead) === nonce)) return 'stale';
      const row = { hash, expires_at: clock.now() + 5 * NONCE_MS };
      const { numInsertedOrUpdatedRows: added } = await store.write((tx) =>
        tx
          .insertInto('used_proofs')
          .values(row)
          .onConflict((conflict) => conflict.doNothing())
          .executeTakeFirst(),
      );
      return added ? 'fresh' : 'used';
    },
  };
}
