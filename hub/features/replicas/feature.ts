import type { Topic } from '../../../protocol/topics.ts';
import type { TaskQueues } from '../../agents/dial-in/task-queues.ts';
import type { Parts } from '../../app/parts.ts';
import { callerOf, requireCaller } from '../../core/access/callers.ts';
import type { Timers } from '../../core/deliveries/timers.ts';
import type { Links } from '../../gateway/links/links.ts';
import type { DialInRelay } from './dial-in-relay.ts';
import type { Lease } from './lease.ts';
import type { News } from './messages.ts';
import type { RemoteReplies } from './remote-replies.ts';

export type Whole = Parts & { links: Links; taskQueues: TaskQueues; timers: Timers };

interface Self {
  id: string;
  lease: Lease;
  mirrors: RemoteReplies;
}

/** What each piece of news means for the parts of this replica. */
export class Listener {
  readonly #self: Self;
  readonly #hub: Whole;
  readonly #lines: DialInRelay;
  #members = '';
  #lastFault: unknown;

  constructor(self: Self, hub: Whole, lines: DialInRelay) {
    this.#self = self;
    this.#hub = hub;
    this.#lines = lines;
  }

  /** News of invocations counts whoever has told it. Of the rest, this replica's own has been acted on already. */
  async hear(news: News, from: string): Promise<unknown> {
    const { id, mirrors } = this.#self;
    const { invocations } = this.#hub;
    switch (news.type) {
      case 'assigned':
        return news.replica === id && invocations.takeUp();
      case 'follow': {
        const reply = news.replica === id && (await invocations.replyOf(news.invocation));
        return reply && mirrors.forward(reply, news);
      }
      case 'event':
        return mirrors.take(news);
      case 'moved':
        return mirrors.check(news.invocation);
      case 'ended':
        invocations.noteEnded(news.invocation);
        this.#lines.endTask(news.invocation);
        return mirrors.check(news.invocation);
      default:
        return from !== id && this.#hearOther(news, from);
    }
  }

  async notice(topic: Topic): Promise<void> {
    const { store, agents, stock, links, indexer } = this.#hub;
    if (topic === 'agents') await store.write((tx) => agents.load(tx));
    if (topic === 'buttons') await stock.reload();
    indexer.notice(topic);
    links.notice(topic);
  }

  /** Reads again all that is kept in memory. */
  async catchUp(): Promise<void> {
    const { store, push, questions } = this.#hub;
    await Promise.all([
      this.notice('agents'),
      this.notice('buttons'),
      push.load(),
      questions.checkAwaited(),
      this.#self.mirrors.checkAll(),
    ]);
    await store.tellReplicas({ type: 'joined' });
  }

  /** After a gap in the news. A link may have missed a revocation or a stream, and coming back mends both. */
  async startOver(): Promise<void> {
    const { links, invocations, log } = this.#hub;
    log.info('back in touch with the database');
    links.closeAll();
    this.#members = '';
    await Promise.all([invocations.checkRuns(), this.catchUp()]);
  }

  /** With each renewal: takes on what a dead replica has left, and what a failed commit has left in doubt. */
  async takeOver(): Promise<void> {
    const { lease, mirrors } = this.#self;
    const { store, invocations, questions, timers, auditLog, stock } = this.#hub;
    this.#lines.keepOnly(lease.members);
    stock.lead();
    await invocations.takeUp();
    if (store.fault && store.fault !== this.#lastFault) await mirrors.checkAll();
    this.#lastFault = store.fault;
    if (this.#members === lease.members.join()) return;
    this.#members = lease.members.join();
    // Each deadline is watched by the replica that set it, which may be the one that has gone.
    await Promise.all([questions.start(), timers.start(), auditLog.start()]);
  }

  async #hearOther(news: News, from: string): Promise<unknown> {
    const { store, callers, pairing, links, stock, push, questions } = this.#hub;
    switch (news.type) {
      case 'joined':
        this.#lines.announce();
        return this.#self.lease.renew();
      case 'left':
        return this.#self.lease.renew();
      case 'reindexing':
        return this.#hub.indexer.forgetVectors();
      case 'revoked':
        return callers.emit('revoked', news.caller);
      case 'granted':
        return callers.emit('changed', callerOf(await requireCaller(store.read, news.caller)));
      case 'subscribed':
        return push.load();
      case 'owed':
        links.wake(news.caller);
        return stock.flushTo(news.caller);
      case 'applying':
        return links.dismissApplicants(news.thumbprint);
      case 'approved':
      case 'denied':
        return pairing.emit('decided', news.thumbprint, news.type === 'approved');
      case 'closed':
        return questions.noteClosed(news.question);
      default:
        return 'line' in news && this.#lines.take(news, from);
    }
  }
}
