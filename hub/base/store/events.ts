// Events that a transaction publishes. After the commit, `EventBus` delivers them in this process and in every other
// replica.
import type { Topic } from '../../../protocol/topics.ts';
import type { Database } from './tables.ts';

/** Names one kind of event. `data` exists only for the compiler. */
export interface EventType<Data> {
  readonly name: string;
  readonly data?: Data;
}

/** An event as it is sent: the fields of its data, plus the name of its type. */
export interface HubEvent {
  type: string;
}

/** Everything that one commit has published. */
export interface EventBatch {
  topics: Iterable<Topic>;
  events: HubEvent[];
}

/** A transaction that is under way. */
export interface Transaction extends EventBatch {
  topics: Set<Topic>;
  /** Settles with the outcome of the job that is currently running in this transaction. */
  jobOutcome: Promise<unknown>;
}

/** The data must be JSON-serialisable, because other replicas receive it as JSON. */
export const defineEvent = <Data extends object = object>(name: string): EventType<Data> => ({ name });

/** Published by `noteChange`. */
export const TOPIC_CHANGED = defineEvent<{ topic: Topic }>('changed');

/** State that exists only in this process's memory has changed, so watching clients should fetch the topic again. */
export const VIEW_CHANGED = defineEvent<{ topic: Topic }>('view changed');

const transactions = new WeakMap<Database, Transaction>();

export function beginTransaction(tx: Database): Transaction {
  const transaction = { topics: new Set<Topic>(), events: [], jobOutcome: Promise.resolve() };
  transactions.set(tx, transaction);
  return transaction;
}

/** Subscribers get the event after the commit, and never if the job is rolled back. */
export function publish<Data extends object>(tx: Database, { name }: EventType<Data>, data: NoInfer<Data>): void {
  transactions.get(tx)?.events.push({ type: name, ...data });
}

/** Publishes `TOPIC_CHANGED`, once for each topic however often a commit notes it. */
export function noteChange(tx: Database, topic: Topic): void {
  transactions.get(tx)?.topics.add(topic);
}

/** Resolves once the calling job is durable, and rejects if it is rolled back. The job itself must not await this. */
export function whenCommitted(tx: Database): Promise<unknown> {
  return transactions.get(tx)?.jobOutcome ?? Promise.resolve();
}
