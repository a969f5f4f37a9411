import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import type { Component } from '../lifecycle/component.ts';

const SWEEP_BATCH = 1000;

/**
 * Deletes invocations that are too old for repeats to be recognised. It works in batches, so that presses are not
 * blocked.
 */
export function invocationRetention({
  store,
  clock,
  keepDays,
}: {
  store: Store;
  clock: Clock;
  keepDays: number;
}): Component {
  let isStopping = false;
  async function deleteBatch(tx: Database): Promise<number> {
    const old = tx
      .selectFrom('invocations')
      .select('seq')
      .where('ended_at', '<', clock.now() - keepDays * DAY_MS);
    const deleted = tx.deleteFrom('invocations').where('seq', 'in', old.limit(SWEEP_BATCH));
    return Number((await deleted.executeTakeFirstOrThrow()).numDeletedRows);
  }
  return {
    async sweep() {
      while ((await store.write(deleteBatch)) === SWEEP_BATCH && !isStopping);
    },
    async drain() {
      isStopping = true;
    },
  };
}
