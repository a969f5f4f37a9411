import { EventEmitter } from 'node:events';
import { sql } from 'kysely';
import { pause, systemClock } from '../../../protocol/clock.ts';
import { messageOf } from '../../../protocol/errors.ts';
import type { Channel } from '../../base/store/channel.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Cluster } from '../../core/lifecycle/cluster.ts';

/** The replicas' own clocks may disagree. */
const NOW = sql<number>`(extract(epoch from clock_timestamp()) * 1000)::bigint`;
const STARTED = sql<number>`extract(epoch from pg_postmaster_start_time()) * 1000`;
const RENEWALS_A_LEASE = 4;
const RETRY_MS = 250;

interface LeaseOptions {
  channel: Channel;
  log: Log;
  leaseMs: number;
}

/**
 * Keeps this replica's place, and strikes off those that have not kept theirs. It is `regained` after any time in which
 * news may have been missed, or this replica may have been taken for dead.
 */
export class Lease extends EventEmitter<{ renewed: []; regained: [] }> implements Cluster {
  /** The oldest first. */
  members: string[] = [];
  readonly #options: LeaseOptions;
  readonly #stopped = new AbortController();
  #validUntil = 0;
  #isInterrupted = false;
  #keeping?: Promise<void>;

  constructor(options: LeaseOptions) {
    super();
    this.#options = options;
    options.channel.on('opened', () => {
      this.#isInterrupted = this.#keeping !== undefined;
    });
  }

  get self(): string {
    return this.#options.channel.replica;
  }

  get isMember(): boolean {
    return this.#options.channel.isOpen && performance.now() < this.#validUntil;
  }

  /** The oldest replica does what only one may. It stops at the end of its lease, before another can begin. */
  get isLeader(): boolean {
    return this.isMember && this.members[0] === this.self;
  }

  watchLeadership(listener: () => void): void {
    this.on('renewed', listener);
  }

  async take(): Promise<void> {
    await this.renew();
    this.#keeping = this.#keep();
  }

  async giveUp(): Promise<void> {
    const { db, replica } = this.#options.channel;
    this.#stopped.abort();
    await this.#keeping;
    this.#validUntil = 0;
    // If the database is away, the lease runs out by itself.
    await db
      .deleteFrom('replicas')
      .where('id', '=', replica)
      .execute()
      .catch(() => {});
  }

  /** It does not queue with the commits, so a long one costs nobody their lease. */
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
      this.#isInterrupted = this.#keeping !== undefined;
    }
    // Nobody could renew while the database was down, so after its start each has a whole lease to come back in.
    const lapsed = db
      .deleteFrom('replicas')
      .where('lease_until', '<', NOW)
      .where(NOW, '>', sql<number>`${STARTED} + ${leaseMs}`);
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

  async #keep(): Promise<void> {
    const { channel, log, leaseMs } = this.#options;
    const { signal } = this.#stopped;
    let isFailing = false;
    for (let renewedAt = performance.now(); !signal.aborted; await pause(systemClock, RETRY_MS, signal)) {
      if (channel.isOpen && performance.now() < renewedAt + leaseMs / RENEWALS_A_LEASE) continue;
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
