import { type Clock, pause } from '../../../protocol/clock.ts';
import type { Topic } from '../../../protocol/topics.ts';
import { type Caller, hasScope, isOwner, mayUseSession } from '../../core/access/grants.ts';
import type { FrameSender } from './frame-sender.ts';

/** A link gets at most one `changed` frame for each topic in this interval. */
const THROTTLE_MS = 200;
const PUBLIC_TOPICS: Topic[] = ['agents', 'prompts', 'grant'];

function mayWatch(caller: Caller, topic: Topic): boolean {
  if (!topic.startsWith('session:')) return PUBLIC_TOPICS.includes(topic) || isOwner(caller);
  return hasScope(caller, 'read') && mayUseSession(caller, topic.slice('session:'.length));
}

/** Sends throttled `changed` frames to a link, for the topics that its caller's grant allows. */
export class ChangeNotifier {
  readonly #options: { sender: FrameSender; clock: Clock };
  readonly #pendingTopics = new Set<Topic>();
  readonly #closed = new AbortController();
  #isFlushing = false;

  constructor(options: { sender: FrameSender; clock: Clock }) {
    this.#options = options;
  }

  notifyChange(topic: Topic, caller: Caller): void {
    if (!mayWatch(caller, topic)) return;
    this.#pendingTopics.add(topic);
    if (!this.#isFlushing) void this.#flush();
  }

  close(): void {
    this.#closed.abort();
  }

  async #flush(): Promise<void> {
    const { sender, clock } = this.#options;
    this.#isFlushing = true;
    // Yield once, so that all topics of the same commit are sent in one batch.
    await Promise.resolve();
    while (sender.open && this.#pendingTopics.size > 0) {
      const topics = [...this.#pendingTopics];
      this.#pendingTopics.clear();
      const throttle = pause(clock, THROTTLE_MS, this.#closed.signal);
      for (const topic of topics) await sender.send({ type: 'changed', topic });
      await throttle;
    }
    this.#isFlushing = false;
  }
}
