import type { Database } from '../../../base/store/tables.ts';
import { parseBody, searchableText } from '../text/passages.ts';

/**
 * Reads the searchable text of blocks. It caches the last block, because a long block is requested once for each
 * passage.
 */
export class BlockTextReader {
  #last?: { id: string; text: string };

  /** Returns `undefined` if the block has been deleted. */
  async of(db: Database, id: string): Promise<string | undefined> {
    if (this.#last?.id === id) return this.#last.text;
    const row = await db.selectFrom('blocks').select(['type', 'content']).where('id', '=', id).executeTakeFirst();
    this.#last = row && { id, text: searchableText(parseBody(row)) };
    return this.#last?.text;
  }

  /** Call this after deleting blocks, because an import can reuse the id of a deleted block. */
  clearCache(): void {
    this.#last = undefined;
  }
}
