import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { TaskQueues } from '../../agents/dial-in/task-queues.ts';
import type { Channel } from '../../base/store/channel.ts';
import type { EventBatch } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { INVOCATION_ENDED } from '../../core/invocations/records.ts';
import type { Scheduler } from '../../core/invocations/scheduler.ts';
import type { Components } from '../../core/lifecycle/component.ts';
import type { Feature } from '../../gateway/feature.ts';
import { DialInRelay } from './dial-in-relay.ts';
import type { Lease } from './lease.ts';
import { type ReplicaMessage, send } from './messages.ts';
import type { RemoteReplies } from './remote-replies.ts';

export interface ReplicasOptions {
  channel: Channel;
  store: Store;
  clock: Clock;
  log: Log;
  lease: Lease;
  remoteReplies: RemoteReplies;
  scheduler: Scheduler;
  taskQueues: TaskQueues;
  components: Pick<Components, 'load' | 'takeOver'>;
}

/** Feeds the other replicas' events to this hub's subscribers, and takes over the work of a replica that has gone. */
export class ReplicasFeature implements Feature {
  readonly #options: ReplicasOptions;
  readonly #relay: DialInRelay;
  /** The members at the last takeover, joined. */
  #members = '';
  #lastFault: unknown;
  #hasLeft = false;

  constructor(options: ReplicasOptions) {
    const { store, taskQueues, remoteReplies } = options;
    this.#options = options;
    this.#relay = new DialInRelay({ store, taskQueues });
    taskQueues.relay = this.#relay;
    store.events.subscribe(INVOCATION_ENDED, ({ invocation }) => {
      this.#relay.endTask(invocation);
      return remoteReplies.check(invocation);
    });
  }

  /** Starts to listen. The hub loads its state after this, so no change can fall between the two. */
  async init(): Promise<void> {
    const { channel, lease } = this.#options;
    channel.on('batch', (batch, from) => this.#hasLeft || this.#receive(batch, from));
    await lease.take();
    lease.on('regained', () => this.#attempt(() => this.#resynchronise()));
  }

  async load(): Promise<void> {
    const { store, remoteReplies } = this.#options;
    await remoteReplies.checkAll();
    await send(store, { type: 'joined' });
  }

  start(): void {
    this.#options.lease.on('renewed', () => this.#attempt(() => this.#checkMembers()));
  }

  async sweep(): Promise<void> {
    const { store, clock } = this.#options;
    await store.write((tx) => tx.deleteFrom('used_proofs').where('expires_at', '<', clock.now()).execute());
  }

  /** Gives up the lease, so that the others take over this replica's unfinished work at once. */
  async drain(): Promise<void> {
    const { store, lease, remoteReplies } = this.#options;
    this.#hasLeft = true;
    remoteReplies.abandonAll(new AIPError('unavailable', 'The hub is stopping.'));
    await lease.giveUp();
    await send(store, { type: 'left' });
  }

  #receive(batch: EventBatch, from: string): void {
    const { store, lease } = this.#options;
    // The store has dispatched this replica's own events already, at their commit.
    if (from !== lease.self) store.events.dispatch(batch, { isOwnCommit: false });
    // Messages travel among the events, and `#handle` ignores every other type.
    for (const event of batch.events) this.#attempt(() => this.#handle(event as ReplicaMessage, from));
  }

  /** A message about an invocation counts even if this replica sent it, as the invocation may have moved here. */
  async #handle(message: ReplicaMessage, from: string): Promise<unknown> {
    const { lease, scheduler, remoteReplies } = this.#options;
    const isOwn = from === lease.self;
    switch (message.type) {
      case 'assigned':
        return message.replica === lease.self && scheduler.recover();
      case 'follow':
        return message.replica === lease.self && this.#forward(message);
      case 'event':
        return remoteReplies.take(message);
      case 'moved':
        return remoteReplies.check(message.invocation);
      case 'joined':
        if (!isOwn) this.#relay.announce();
        return isOwn || lease.renew();
      case 'left':
        return isOwn || lease.renew();
      case 'seated':
      case 'hung up':
      case 'progress':
      case 'for agent':
        return isOwn || this.#relay.take(message, from);
    }
  }

  async #forward(subscription: { invocation: string; ticket: string }): Promise<void> {
    const { scheduler, remoteReplies } = this.#options;
    // The invocation may have been assigned to this replica only a moment ago.
    if (!scheduler.find(subscription.invocation)) await scheduler.recover();
    const run = scheduler.find(subscription.invocation);
    if (run) await remoteReplies.forward(run.stream, subscription);
  }

  /** After a time in which events may have been missed. */
  async #resynchronise(): Promise<void> {
    const { log, components } = this.#options;
    log.info('back in touch with the database');
    this.#members = '';
    await components.load();
  }

  /** At each renewal of the lease: takes on what a dead replica has left, and what a failed commit has left in doubt. */
  async #checkMembers(): Promise<void> {
    const { store, lease, scheduler, remoteReplies, components } = this.#options;
    this.#relay.keepOnly(lease.members);
    await scheduler.recover();
    if (store.fault && store.fault !== this.#lastFault) await remoteReplies.checkAll();
    this.#lastFault = store.fault;
    if (this.#members === lease.members.join()) return;
    this.#members = lease.members.join();
    // Each deadline is watched by the replica that set it, which may be the one that has gone.
    await components.takeOver();
  }

  /** Work that fails because the database is away is made up for by `#resynchronise`. */
  #attempt(work: () => Promise<unknown>): void {
    if (this.#hasLeft) return;
    work().catch((error: unknown) => {
      if (!(error instanceof AIPError) && !this.#hasLeft)
        this.#options.log.warn({ err: error }, 'a message from a replica was lost');
    });
  }
}
