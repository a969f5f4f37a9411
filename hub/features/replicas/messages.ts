// What replicas say to each other about work that spans two of them. Changes to stored data are events instead.
import type { DeviceFrame, HubFrame, StreamEvent } from '../../../protocol/frames.ts';
import { defineEvent, publish } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';

/** What a stream says between its start and its ending. */
export type ProgressEvent = Exclude<StreamEvent, { type: 'start' | 'complete' | 'error' }>;

/** About a dial-in agent's connection. `line` is the connection's id, which differs for each link of the device. */
export type DialInMessage =
  | { type: 'seated'; device: string; line: string; offer: DeviceFrame<'serve'> }
  | { type: 'hung up'; device: string; line: string }
  | { type: 'progress'; device: string; line: string; frame: DeviceFrame<'progress'> }
  | { type: 'for agent'; device: string; line: string; frame: HubFrame };

/** Messages can be missed, so whatever matters is in the database too. */
export type ReplicaMessage =
  | { type: 'joined' | 'left' }
  /** `replica` has been given an invocation to run. */
  | { type: 'assigned'; replica: string }
  /** Another replica has adopted the invocation. */
  | { type: 'moved'; invocation: string }
  /** Asks `replica` to forward a reply. `ticket` is the id of this subscription. */
  | { type: 'follow'; invocation: string; replica: string; ticket: string }
  | { type: 'event'; invocation: string; ticket: string; event: ProgressEvent }
  | DialInMessage;

/** The message goes out with the commit. */
export function sendWith(tx: Database, message: ReplicaMessage): void {
  publish(tx, defineEvent(message.type), message);
}

/** For a message that belongs to no commit. It is lost if the database is away, which the replicas notice by their leases. */
export async function send(store: Store, message: ReplicaMessage): Promise<void> {
  await store.write(async (tx) => sendWith(tx, message)).catch(() => {});
}
