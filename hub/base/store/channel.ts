import type { EventBatch } from './events.ts';
import type { Database } from './tables.ts';

/**
 * Carries the events of each commit to every process on a shared database, the sender included. They arrive if and only
 * if the commit succeeds, in the order of the commits. Events that are sent while a process is not listening are lost to it.
 */
export interface Channel {
  /** This process's replica id. */
  readonly replica: string;
  /** Runs queries on the listening connection, so a successful query proves that no event is being missed. */
  readonly db: Database;
  readonly isOpen: boolean;
  publish(tx: Database, batch: EventBatch): Promise<void>;
  on(name: 'batch', listener: (batch: EventBatch, from: string) => void): unknown;
  /** Emitted when the listening connection is established, and after each reconnection. */
  on(name: 'opened', listener: () => void): unknown;
}
