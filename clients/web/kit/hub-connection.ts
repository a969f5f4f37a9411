import { signal } from '@preact/signals';
import type { Topic } from '../../../protocol/topics.ts';
import type { AIPHub, Delivery, Question } from '../../sdk/index.ts';

/** A page that was hidden for longer may have been frozen, and its socket be dead without knowing it. */
const DOZE_MS = 5000;

/** A topic, or with `session:` those of all sessions. */
export type Interest = Topic | 'session:';

/** A page's link to the hub, and what it hears of changes there. */
export class Live {
  readonly hub: AIPHub;
  readonly state = signal<'connecting' | 'online' | 'offline'>('connecting');
  readonly #listeners = new Set<{ interests: Interest[]; react(): void }>();

  constructor(hub: AIPHub) {
    this.hub = hub;
  }

  /** Also reacts after a time offline, when anything may have changed. Returns the function that ends it. */
  on(interests: Interest[], react: () => void): () => void {
    const listener = { interests, react };
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Rejects if the hub turns the page away for good. */
  async stay(onDelivery: (delivery: Delivery | Question) => unknown = () => {}): Promise<void> {
    const over = new AbortController();
    this.#reconnectOnWaking(over.signal);
    const onConnection = (isOnline: boolean) => {
      this.state.value = isOnline ? 'online' : 'offline';
      if (isOnline) for (const { react } of this.#listeners) react();
    };
    const onChange = (topic: string) => {
      const concerns = (interest: Interest) =>
        interest === 'session:' ? topic.startsWith(interest) : topic === interest;
      for (const { interests, react } of this.#listeners) if (interests.some(concerns)) react();
    };
    await this.hub.listen(onDelivery, { onConnection, onChange }).finally(() => over.abort());
  }

  #reconnectOnWaking(signal: AbortSignal): void {
    let hiddenAt = 0;
    const onVisibility = () => {
      if (document.hidden) hiddenAt = Date.now();
      else if (this.state.value === 'offline' || Date.now() - hiddenAt > DOZE_MS) this.hub.reconnect();
    };
    document.addEventListener('visibilitychange', onVisibility, { signal });
    for (const event of ['online', 'offline']) addEventListener(event, () => this.hub.reconnect(), { signal });
  }
}
