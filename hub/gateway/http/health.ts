import type { Parts } from '../../app/parts.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Health } from '../../base/telemetry/hooks.ts';
import { lastCheckpoint } from '../../core/audit/checkpoints.ts';

const momentOf = (ms?: number) => (ms === undefined ? null : new Date(ms).toISOString());

export const isWritable = ({ store, replica }: Pick<Parts, 'store' | 'replica'>) =>
  !store.fault && (replica?.lease.isHeld ?? true);

/** A hub that has failed to write tries again here, so that it is seen to recover with no press to show it. */
export async function healthOf(parts: Parts): Promise<Health> {
  const { store, clock, sweeper, replica } = parts;
  if (store.fault) {
    const probe = store.write(async (tx) => {
      await tx.deleteFrom('hub_keys').where('purpose', '=', 'probe').execute();
      await tx
        .insertInto('hub_keys')
        .values({ purpose: 'probe', secret: String(clock.now()) })
        .execute();
      noteChange(tx, 'keys');
    });
    await probe.catch(() => {});
  }
  const connected = isWritable(parts);
  const checkpoint = connected ? await lastCheckpoint(store.read) : undefined;
  return {
    status: connected ? 'healthy' : 'unhealthy',
    storage: { type: replica ? 'postgres' : 'sqlite', connected, fault: store.fault?.message },
    checkpoint: { lastSequence: checkpoint?.last ?? null, lastCreatedAt: momentOf(checkpoint?.at) },
    retention: { lastSweepAt: momentOf(sweeper.lastSweepAt) },
    replicas: replica?.lease.members.length,
  };
}
