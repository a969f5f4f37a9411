import { setImmediate as nextTurn } from 'node:timers/promises';
import { SECOND_MS } from '../../../../protocol/constants.ts';
import type { Store } from '../../../base/store/store.ts';
import type { Embedder } from './embedder.ts';
import { looksAtBlocks, passagesIn, type Scope } from './scope.ts';
import { Shortlist, similarity } from './shortlist.ts';

const QUERY_MS = 5 * SECOND_MS;
const SHORTLISTED = 300;
const ROWS_AT_ONCE = 500;

interface Memory {
  model: string;
  shortlist: Shortlist;
  /** The last vector that it has. */
  seq: number;
}

/** Search by meaning. */
export class VectorIndex {
  readonly #store: Store;
  #memory?: Memory;

  constructor(store: Store) {
    this.#store = store;
  }

  /** What is in memory is read again at the next search. */
  forget(): void {
    this.#memory = undefined;
  }

  /** The cosines of the passages in a scope that are nearest to a text, and of some others. */
  async match(embedder: Embedder, text: string, scope: Scope, others: number[]): Promise<Map<number, number>> {
    const { read } = this.#store;
    const [query = new Float32Array()] = await embedder.embed([text], AbortSignal.timeout(QUERY_MS));
    const shortlist = await this.#shortlistOf(embedder.model, query.length);
    const vectorsOf = (ids: number[]) =>
      passagesIn(read, scope)
        .innerJoin('vectors', 'vectors.passage_id', 'passages.id')
        .select(['passages.id', 'vector', 'model'])
        .where('passages.id', 'in', ids)
        .execute();

    let rows = await vectorsOf([...shortlist.nearest(query, SHORTLISTED, scope), ...others]);
    // A narrow filter leaves too few of the nearest, so then the choice is made among those that pass it.
    if (looksAtBlocks(scope) && rows.length - others.length < SHORTLISTED / 4) {
      const passages = new Set((await passagesIn(read, scope).select('id').execute()).map(({ id }) => id));
      rows = await vectorsOf([...shortlist.nearest(query, SHORTLISTED, { passages }), ...others]);
    }
    return new Map(
      rows.filter(({ model }) => model === embedder.model).map(({ id, vector }) => [id, similarity(query, vector)]),
    );
  }

  /** Reads the vectors that are new since the last search, letting presses in between. */
  async #shortlistOf(model: string, dimensions: number): Promise<Shortlist> {
    if (this.#memory?.model !== model || this.#memory.shortlist.dimensions !== dimensions) {
      this.#memory = { model, shortlist: new Shortlist(dimensions), seq: 0 };
    }
    for (const memory = this.#memory; ; await nextTurn()) {
      const rows = await this.#store.read
        .selectFrom('vectors')
        .innerJoin('passages', 'passages.id', 'vectors.passage_id')
        .select(['seq', 'passage_id', 'session_id', 'vector'])
        .where('model', '=', model)
        .where('seq', '>', memory.seq)
        .orderBy('seq')
        .limit(ROWS_AT_ONCE)
        .execute();
      // Another search may have read the same rows meanwhile.
      for (const row of rows.filter(({ seq }) => seq > memory.seq))
        memory.shortlist.add(row.passage_id, row.session_id, row.vector);
      memory.seq = Math.max(memory.seq, rows.at(-1)?.seq ?? 0);
      if (rows.length < ROWS_AT_ONCE) return memory.shortlist;
    }
  }
}
