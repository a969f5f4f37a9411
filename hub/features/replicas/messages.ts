import type { DeviceFrame, HubFrame, StreamEvent } from '../../../protocol/frames.ts';

/** What a stream says between its start and its ending. */
export type Middle = Exclude<StreamEvent, { type: 'start' | 'complete' | 'error' }>;

/** What one replica tells the others. Whatever matters is in the database too, as news can be missed. */
export type News =
  // Replicas
  | { type: 'joined' | 'left' }
  | { type: 'reindexing' }
  // Callers
  | { type: 'revoked' | 'granted' | 'subscribed' | 'owed'; caller: string }
  | { type: 'applying' | 'approved' | 'denied'; thumbprint: string }
  | { type: 'closed'; question: string }
  // Invocations
  | { type: 'assigned'; replica: string }
  | { type: 'moved' | 'ended'; invocation: string }
  | { type: 'follow'; invocation: string; replica: string; ticket: string }
  | { type: 'event'; invocation: string; ticket: string; event: Middle }
  // Agents that dial in. `line` tells one link of a device from the next.
  | { type: 'seated'; device: string; line: string; offer: DeviceFrame<'serve'> }
  | { type: 'hung up'; device: string; line: string }
  | { type: 'progress'; device: string; line: string; frame: DeviceFrame<'progress'> }
  | { type: 'for agent'; device: string; line: string; frame: HubFrame };
