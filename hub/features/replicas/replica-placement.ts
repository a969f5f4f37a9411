import { prepared } from '../../base/store/prepared.ts';
import type { Database } from '../../base/store/tables.ts';
import type { Stream } from '../../core/deliveries/stream.ts';
import {
  type Assignment,
  type Claimable,
  oldestFirst,
  type Placement,
  type Slot,
  unfinished,
} from '../../core/invocations/placement.ts';
import type { InvocationRow } from '../../core/invocations/records.ts';
import { sendOnCommit } from './messages.ts';
import type { RemoteReplies } from './remote-replies.ts';

const inLane = prepared((db, { lane }: { lane: string }) => unfinished(db).where('lane', '=', lane));

/** An invocation runs on the replica that accepted it, unless its lane is in use on another. That keeps a lane's order. */
export class ReplicaPlacement implements Placement {
  readonly #self: string;
  readonly #remoteReplies: RemoteReplies;

  constructor(self: string, remoteReplies: RemoteReplies) {
    this.#self = self;
    this.#remoteReplies = remoteReplies;
  }

  async assign(tx: Database, lane?: string): Promise<Slot> {
    const ahead = lane ? (await inLane(tx, { lane })).rows : [];
    const replica = ahead[0]?.replica ?? this.#self;
    const isLocal = replica === this.#self;
    if (!isLocal) sendOnCommit(tx, { type: 'assigned', replica });
    return { assignment: { replica, lane: lane ?? null }, isLocal, ahead: ahead.map(({ id }) => id) };
  }

  /** The unfinished invocations that are assigned to this replica, or to no replica that holds a lease. */
  async claimable(tx: Database): Promise<Claimable[]> {
    const others = tx.selectFrom('replicas').select('id').where('id', '!=', this.#self);
    const rows = await unfinished(tx)
      .where((row) => row('replica', 'is', null).or('replica', 'not in', others))
      .execute();
    return oldestFirst(rows).map(({ id, replica }) => ({ id, isOrphan: replica !== this.#self }));
  }

  adopt(tx: Database, invocation: string, lane?: string): Assignment {
    sendOnCommit(tx, { type: 'moved', invocation });
    return { replica: this.#self, lane: lane ?? null };
  }

  follow(tx: Database, row: InvocationRow): Stream {
    return this.#remoteReplies.of(tx, row);
  }
}
