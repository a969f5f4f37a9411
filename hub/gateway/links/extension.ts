// The interfaces through which a feature, such as voice or dial-in agents, extends links.

import type { AIPError } from '../../../protocol/errors.ts';
import type { DeviceFrame } from '../../../protocol/frames.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { Stream } from '../../core/deliveries/stream.ts';
import type { FrameSender } from './frame-sender.ts';
import type { Outbox, Playback } from './outbox.ts';

/** A link that has completed its handshake, as features and request handlers see it. */
export interface SignedInLink {
  /** Replaced when the owner changes the grant. */
  caller: Caller;
  readonly hello: Partial<DeviceFrame<'hello'>>;
  readonly sender: FrameSender;
  readonly outbox: Outbox;
  /** Tells the device that a frame was refused. The link stays open. */
  refuse(error: unknown, id?: string): Promise<void>;
  close(reason: AIPError): void;
}

/** A feature's state on one link. */
export interface LinkHandler {
  /**
   * Called with each frame before the gateway handles it. Return `undefined` to pass the frame on. Otherwise the link
   * processes no other frame until the promise settles, and a rejection is sent to the device as a refusal.
   */
  handle(frame: DeviceFrame): Promise<void> | undefined;
  /** Called for each outgoing stream. Return a `Playback` to send the stream as audio too. */
  play?(id: string, stream: Stream): Playback | undefined;
  close(): void;
}

/** Called for each link as it signs in. */
export type LinkExtension = (link: SignedInLink) => LinkHandler;
