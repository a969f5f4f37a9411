import { AIPError } from '../../../protocol/errors.ts';
import type { Parts } from '../../app/parts.ts';
import type { Bulletin, Channel } from '../../base/drivers/postgres/channel.ts';
import { DialInRelay } from './dial-in-relay.ts';
import { Listener, type Whole } from './feature.ts';
import { Lease } from './lease.ts';
import { sharedNonces } from './proofs.ts';
import { RemoteReplies } from './remote-replies.ts';

type Base = Pick<Parts, 'store' | 'clock' | 'log' | 'settings'>;

/** This hub as one of several on a database. It acts on what the others do as if that had been done here. */
export class Replica {
  readonly id: string;
  readonly lease: Lease;
  readonly mirrors: RemoteReplies;
  readonly #base: Base;
  readonly #channel: Channel;
  #hasLeft = false;

  constructor(channel: Channel, base: Base) {
    this.id = channel.replica;
    this.lease = new Lease({ channel, log: base.log, ...base.settings.replicas });
    this.mirrors = new RemoteReplies(base.store);
    this.#base = base;
    this.#channel = channel;
  }

  nonces() {
    return sharedNonces(this.#base);
  }

  async join(hub: Whole): Promise<void> {
    const lines = new DialInRelay(hub);
    hub.taskQueues.extension = lines;
    const listener = new Listener(this, hub, lines);
    const attempt = (work: () => Promise<unknown> | unknown) => void (this.#hasLeft || this.#attempt(work));
    this.#channel.on('bulletin', ({ from, topics, news }: Bulletin) => {
      for (const each of news) attempt(() => listener.hear(each, from));
      if (from !== this.id) for (const topic of topics) attempt(() => listener.notice(topic));
    });
    await this.lease.take();
    this.lease.on('regained', () => attempt(() => listener.startOver()));
    this.lease.on('renewed', () => attempt(() => listener.takeOver()));
    // What was loaded before the channel was open may be out of date.
    await listener.catchUp();
  }

  /** Its unfinished work goes to the others at once. */
  async leave(): Promise<void> {
    this.#hasLeft = true;
    this.mirrors.abandonAll(new AIPError('unavailable', 'The hub is stopping.'));
    await this.lease.giveUp();
    await this.#base.store.tellReplicas({ type: 'left' });
  }

  async sweep(): Promise<void> {
    const { store, clock } = this.#base;
    await store.write((tx) => tx.deleteFrom('used_proofs').where('expires_at', '<', clock.now()).execute());
  }

  /** What fails for want of the database is made up for when that is back. */
  async #attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof AIPError) && !this.#hasLeft)
        this.#base.log.warn({ err: error }, 'news from a replica was lost');
    }
  }
}
