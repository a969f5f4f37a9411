import { signal } from '@preact/signals';
import type { Topic } from '../../../protocol/topics.ts';
import type { AIPHub, Delivery, Question } from '../../sdk/index.ts';

/** A page hidden for longer than this may have been frozen, and its socket may be dead without having closed. */
const MAX_HIDDEN_MS = 5000;

/** One topic, or `session:` to match the topics of all sessions. */
export type TopicFilter = Topic | 'session:';

/** Holds a page's link to the hub open, and passes the hub's change notifications to subscribers. */
export class HubConnection {
  readonly hub: AIPHub;
  readonly state = signal<'connecting' | 'online' | 'offline'>('connecting');
  readonly #listeners = new Set<{ filters: TopicFilter[]; callback(): void }>();

  constructor(hub: AIPHub) {
    this.hub = hub;
  }

  /**
   * Calls `callback` when a matching topic changes, and whenever the link comes online, because changes may have been
   * missed. Returns a function that unsubscribes.
   */
  subscribe(filters: TopicFilter[], callback: () => void): () => void {
    const listener = { filters, callback };
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Listens for deliveries and changes, reconnecting as needed. Rejects if the hub refuses this page permanently. */
  async listen(onDelivery: (delivery: Delivery | Question) => unknown = () => {}): Promise<void> {
    const stopped = new AbortController();
    this.#reconnectOnResume(stopped.signal);
    const onConnection = (isOnline: boolean) => {
      this.state.value = isOnline ? 'online' : 'offline';
      if (isOnline) for (const { callback } of this.#listeners) callback();
    };
    const onChange = (topic: string) => {
      const matches = (filter: TopicFilter) => (filter === 'session:' ? topic.startsWith(filter) : topic === filter);
      for (const { filters, callback } of this.#listeners) if (filters.some(matches)) callback();
    };
    await this.hub.listen(onDelivery, { onConnection, onChange }).finally(() => stopped.abort());
  }

  #reconnectOnResume(signal: AbortSignal): void {
    let hiddenAt = 0;
    const onVisibility = () => {
      if (document.hidden) hiddenAt = Date.now();
      else if (this.state.value === 'offline' || Date.now() - hiddenAt > MAX_HIDDEN_MS) this.hub.reconnect();
    };
    document.addEventListener('visibilitychange', onVisibility, { signal });
    for (const event of ['online', 'offline']) addEventListener(event, () => this.hub.reconnect(), { signal });
  }
}
