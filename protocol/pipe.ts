import type { Encoding } from './codec.ts';

/** A transport's side of a link: it carries payloads and knows nothing of frames. */
export interface Pipe {
  /** The peer's network address. */
  readonly address: string;
  /** The hub's HTTP origin, as this peer would reach it. */
  readonly origin: string;
  /** Calls `done` when the payload has left the process, or never will. */
  send(payload: Uint8Array, encoding: Encoding, done: () => void): void;
  /** Ends the connection after what was sent, without waiting long for a peer that does not read. */
  close(): void;
}

/** The hub's side of a link, as a transport sees it. */
export interface PipeListener {
  /** Resolves when the payload has been dealt with. A transport stops reading while many are outstanding. */
  receive(payload: Uint8Array, encoding: Encoding): Promise<void>;
  /** Tells of a payload whose length is known before it has arrived, so that it can be refused unread. */
  expect(bytes: number): Promise<void>;
  closed(): void;
}

export type OpenLink = (pipe: Pipe) => PipeListener;
