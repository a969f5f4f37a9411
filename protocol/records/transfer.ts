import type { Block } from './blocks.ts';
import type { Preference } from './context.ts';
import type { SessionRecord } from './sessions.ts';

export const EXPORT_FORMAT = 'aip-session';
export const EXPORT_VERSION = 1;

/** An export of a whole session. Every later version of the hub can import it. */
export interface SessionExport {
  format: typeof EXPORT_FORMAT;
  version: typeof EXPORT_VERSION;
  session: SessionRecord;
  /** The oldest first, including compacted blocks. */
  blocks: Block[];
  /** The items on the built-in assistant's lists. */
  lists: { list: string; item: string }[];
  preferences: Omit<Preference, 'session'>[];
}

export interface ImportReport {
  /** Every session that the import created. A ChatGPT export creates one for each conversation. */
  sessions: { id: string; name: string; blocks: number }[];
  /** The kinds of content in a chat history that no block can hold, with a count of each. */
  leftOut: Record<string, number>;
}
