import type { Database } from '../../../base/store/tables.ts';
import { parseBody, searchableText } from '../text/passages.ts';

/** Reads the searchable text of blocks. It remembers the last, as a long block is asked for once for each passage. */
export class Texts {
  #last?: { id: string; text: string };

  /** Gives nothing for a block that has gone. */
  async of(db: Database, id: string): Promise<string | undefined> {
    if (this.#last?.id === id) return this.#last.text;
    const row = await db.selectFrom('blocks').select(['type', 'content']).where('id', '=', id).executeTakeFirst();
    this.#last = row && { id, text: searchableText(parseBody(row)) };
    return this.#last?.text;
  }

  /** An import may give the id of a deleted block to another. */
  clearCache(): void {
    this.#last = undefined;
  }
}
