// Messages between replicas, about work that spans two of them. Changes to stored data are events instead.
import type { DeviceFrame, HubFrame, StreamEvent } from '../../../protocol/frames.ts';
import { defineEvent, publish } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';

/** A stream's events between its start and its ending. */
export type ProgressEvent = Exclude<StreamEvent, { type: 'start' | 'complete' | 'error' }>;

/** About a dial-in agent's connection. `connectionId` differs for each link of the device. */
export type DialInMessage =
  /** The agent has connected to the sending replica. */
  | { type: 'agent connected'; device: string; connectionId: string; offer: DeviceFrame<'serve'> }
  /** The connection has closed. */
  | { type: 'agent disconnected'; device: string; connectionId: string }
  /** A frame from the agent, for the replica that sent the task. */
  | { type: 'progress'; device: string; connectionId: string; frame: DeviceFrame<'progress'> }
  /** A frame for the replica that holds the connection to pass to the agent. */
  | { type: 'for agent'; device: string; connectionId: string; frame: HubFrame };

/** Messages can be lost, so every state that matters is also stored in the database. */
export type ReplicaMessage =
  | { type: 'joined' | 'left' }
  /** `replica` has been given an invocation to run. */
  | { type: 'assigned'; replica: string }
  /** Another replica has adopted the invocation. */
  | { type: 'moved'; invocation: string }
  /** Asks `replica` to forward a reply. */
  | { type: 'follow'; invocation: string; replica: string; subscriptionId: string }
  /** One event of a forwarded reply. */
  | { type: 'event'; invocation: string; subscriptionId: string; event: ProgressEvent }
  | DialInMessage;

/** Sends the message when the transaction commits. */
export function sendOnCommit(tx: Database, message: ReplicaMessage): void {
  publish(tx, defineEvent(message.type), message);
}

/**
 * Sends a message in a commit of its own. The message is lost if the database is unreachable, which the replicas detect
 * through their leases.
 */
export async function send(store: Store, message: ReplicaMessage): Promise<void> {
  await store.write(async (tx) => sendOnCommit(tx, message)).catch(() => {});
}
