import type { Clock } from '../../../protocol/clock.ts';
import type { Channel } from '../../base/store/channel.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Feature } from '../../gateway/feature.ts';
import { ReplicasFeature, type ReplicasOptions } from './feature.ts';
import { Lease } from './lease.ts';
import { RemoteReplies } from './remote-replies.ts';
import { ReplicaPlacement } from './replica-placement.ts';
import { sharedNonces } from './shared-nonces.ts';

interface ReplicaOptions {
  channel: Channel;
  store: Store;
  clock: Clock;
  log: Log;
  leaseMs: number;
}

/**
 * Creates the parts that make this hub one of several on a database. The core is built with `cluster`, `placement` and
 * `nonces`, and `feature` then connects the finished core to the other replicas.
 */
export async function createReplica({ channel, store, clock, log, leaseMs }: ReplicaOptions) {
  const lease = new Lease({ channel, log, leaseMs });
  const remoteReplies = new RemoteReplies(store);
  return {
    cluster: lease,
    placement: new ReplicaPlacement(channel.replica, remoteReplies),
    nonces: await sharedNonces({ store, clock }),
    feature: ({
      scheduler,
      taskQueues,
      components,
    }: Pick<ReplicasOptions, 'scheduler' | 'taskQueues' | 'components'>): Feature =>
      new ReplicasFeature({ channel, store, clock, log, lease, remoteReplies, scheduler, taskQueues, components }),
  };
}

export type Replica = Awaited<ReturnType<typeof createReplica>>;
