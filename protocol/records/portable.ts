import type { Block } from './blocks.ts';
import type { Preference } from './context.ts';
import type { SessionRecord } from './sessions.ts';

export const EXPORT_FORMAT = 'aip-session';
export const EXPORT_VERSION = 1;

/** A whole session. Every later hub imports it. */
export interface SessionExport {
  format: typeof EXPORT_FORMAT;
  version: typeof EXPORT_VERSION;
  session: SessionRecord;
  /** The oldest first, with those that have been compacted. */
  blocks: Block[];
  /** The assistant's. */
  lists: { list: string; item: string }[];
  preferences: Omit<Preference, 'session'>[];
}

export interface ImportReport {
  /** Every session that the file has made. A ChatGPT export makes one for each conversation. */
  sessions: { id: string; name: string; blocks: number }[];
  /** What a chat history held that no block can, and how much of it. */
  leftOut: Record<string, number>;
}
