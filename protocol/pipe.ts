import type { Encoding } from './codec.ts';

/** A transport's side of a link: it carries payloads and knows nothing of frames. */
export interface Pipe {
  /** The peer's network address. */
  readonly address: string;
  /** The hub's HTTP origin, as this peer would reach it. */
  readonly origin: string;
  /** Calls `done` when the payload has left the process, or when sending has failed. */
  send(payload: Uint8Array, encoding: Encoding, done: () => void): void;
  /** Flushes what was sent and closes the connection, without waiting long for a peer that does not read. */
  close(): void;
}

/** The hub's side of a link, as a transport sees it. */
export interface PipeListener {
  /** Resolves when the payload has been dealt with. A transport stops reading while many are outstanding. */
  receive(payload: Uint8Array, encoding: Encoding): Promise<void>;
  /** Reports the length of a payload before it has arrived, so that an oversized payload can be refused unread. */
  expect(bytes: number): Promise<void>;
  closed(): void;
}

export type OpenLink = (pipe: Pipe) => PipeListener;
