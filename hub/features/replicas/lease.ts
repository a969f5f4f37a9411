import { EventEmitter } from 'node:events';
import { sql } from 'kysely';
import { pause, systemClock } from '../../../protocol/clock.ts';
import { messageOf } from '../../../protocol/errors.ts';
import type { Channel } from '../../base/store/channel.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Cluster } from '../../core/lifecycle/cluster.ts';

/** The database's time in Unix milliseconds. Leases use it because the replicas' own clocks may disagree. */
const NOW = sql<number>`(extract(epoch from clock_timestamp()) * 1000)::bigint`;
const DATABASE_STARTED_AT = sql<number>`extract(epoch from pg_postmaster_start_time()) * 1000`;
const RENEWALS_PER_LEASE = 4;
const RETRY_MS = 250;

interface LeaseOptions {
  channel: Channel;
  log: Log;
  leaseMs: number;
}

/**
 * Renews this replica's lease, and removes the replicas whose leases have expired. Emits `regained` after any period in
 * which events may have been missed, or in which this replica may have been considered dead.
 */
export class Lease extends EventEmitter<{ renewed: []; regained: [] }> implements Cluster {
  /** The ids of the live replicas, the oldest first. */
  members: string[] = [];
  readonly #options: LeaseOptions;
  readonly #stopped = new AbortController();
  #validUntil = 0;
  #isInterrupted = false;
  #renewalLoop?: Promise<void>;

  constructor(options: LeaseOptions) {
    super();
    this.#options = options;
    options.channel.on('opened', () => {
      this.#isInterrupted = this.#renewalLoop !== undefined;
    });
  }

  get self(): string {
    return this.#options.channel.replica;
  }

  get isMember(): boolean {
    return this.#options.channel.isOpen && performance.now() < this.#validUntil;
  }

  /**
   * The oldest replica is the leader. It stops leading when its lease expires, before another replica can take over.
   */
  get isLeader(): boolean {
    return this.isMember && this.members[0] === this.self;
  }

  watchLeadership(listener: () => void): void {
    this.on('renewed', listener);
  }

  async acquire(): Promise<void> {
    await this.renew();
    this.#renewalLoop = this.#renewUntilStopped();
  }

  async release(): Promise<void> {
    const { db, replica } = this.#options.channel;
    this.#stopped.abort();
    await this.#renewalLoop;
    this.#validUntil = 0;
    // If the database is unreachable, the lease expires by itself.
    await db
      .deleteFrom('replicas')
      .where('id', '=', replica)
      .execute()
      .catch(() => {});
  }

  /** Renews outside the store's write queue, so that a long commit cannot make a lease expire. */
  async renew(): Promise<void> {
    const { channel, log, leaseMs } = this.#options;
    const { db, replica: id } = channel;
    if (this.#stopped.signal.aborted) return;
    const askedAt = performance.now();
    const lease_until = sql<number>`${NOW} + ${leaseMs}`;
    const own = await db.updateTable('replicas').set({ lease_until }).where('id', '=', id).executeTakeFirst();
    if (own.numUpdatedRows === 0n) {
      await db
        .insertInto('replicas')
        .values({ id, lease_until })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      this.#isInterrupted = this.#renewalLoop !== undefined;
    }
    // No replica could renew while the database was down, so no lease expires until the database has been up for
    // `leaseMs`.
    const lapsed = db
      .deleteFrom('replicas')
      .where('lease_until', '<', NOW)
      .where(NOW, '>', sql<number>`${DATABASE_STARTED_AT} + ${leaseMs}`);
    for (const dead of await lapsed.returning('id').execute())
      log.warn({ replica: dead.id }, 'a replica has gone silent');
    this.members = (await db.selectFrom('replicas').select('id').orderBy('seq').execute()).map((each) => each.id);
    this.#validUntil = askedAt + leaseMs;
    if (this.#isInterrupted) {
      this.#isInterrupted = false;
      this.emit('regained');
    }
    this.emit('renewed');
  }

  async #renewUntilStopped(): Promise<void> {
    const { channel, log, leaseMs } = this.#options;
    const { signal } = this.#stopped;
    let isFailing = false;
    for (let renewedAt = performance.now(); !signal.aborted; await pause(systemClock, RETRY_MS, signal)) {
      if (channel.isOpen && performance.now() < renewedAt + leaseMs / RENEWALS_PER_LEASE) continue;
      try {
        await this.renew();
        [renewedAt, isFailing] = [performance.now(), false];
      } catch (error) {
        if (!isFailing) log.warn(`cannot reach the database: ${messageOf(error)}`);
        isFailing = true;
      }
    }
  }
}
