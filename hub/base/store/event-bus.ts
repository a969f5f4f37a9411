import type { Topic } from '../../../protocol/topics.ts';
import { type EventBatch, type EventType, TOPIC_CHANGED, VIEW_CHANGED } from './events.ts';

interface Subscription {
  handle(data: object): unknown;
  isExclusive: boolean;
}

/**
 * Delivers the events of commits to subscribers. A subscriber cannot tell which replica made the commit.
 *
 * The events of one replica arrive in its commit order, but may overtake those of another. So an event carries only ids
 * and facts that never change again, and a subscriber reads the rest from the database. Events are lost while a replica is
 * disconnected, so a subscriber must also be able to reload what it keeps in memory (see `Component.load`).
 */
export class EventBus {
  readonly #subscriptions = new Map<string, Subscription[]>();
  readonly #onError: (error: unknown) => void;

  /** @param onError Receives the error when a handler throws or rejects. */
  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  /** The handler runs in every replica. Use it to bring memory and connections up to date. */
  subscribe<Data extends object>(type: EventType<Data>, handle: (data: Data) => unknown): void {
    this.#add(type.name, { handle, isExclusive: false });
  }

  /** The handler runs in exactly one replica for each event. Use it for work that must not be done twice. */
  subscribeExclusively<Data extends object>(type: EventType<Data>, handle: (data: Data) => unknown): void {
    this.#add(type.name, { handle, isExclusive: true });
  }

  /** Notifies this process's watching clients of a change to in-memory state, which no commit announces. */
  noteViewChange(topic: Topic): void {
    this.#deliver(VIEW_CHANGED.name, { topic }, true);
  }

  /** @param isOwnCommit The replica that made a commit is the one that runs its exclusive handlers. */
  dispatch({ events, topics }: EventBatch, { isOwnCommit }: { isOwnCommit: boolean }): void {
    for (const event of events) this.#deliver(event.type, event, isOwnCommit);
    for (const topic of topics) this.#deliver(TOPIC_CHANGED.name, { topic }, isOwnCommit);
  }

  #add(name: string, subscription: Subscription): void {
    this.#subscriptions.set(name, [...(this.#subscriptions.get(name) ?? []), subscription]);
  }

  #deliver(name: string, data: object, isOwnCommit: boolean): void {
    for (const { handle, isExclusive } of this.#subscriptions.get(name) ?? []) {
      if (isExclusive && !isOwnCommit) continue;
      try {
        const result = handle(data);
        if (result instanceof Promise) result.catch(this.#onError);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}
