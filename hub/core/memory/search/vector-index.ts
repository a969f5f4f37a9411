import { setImmediate as nextTurn } from 'node:timers/promises';
import { SECOND_MS } from '../../../../protocol/constants.ts';
import type { Store } from '../../../base/store/store.ts';
import type { Embedder } from './embedder.ts';
import { cosineSimilarity, SignBitIndex } from './quantisation.ts';
import { hasBlockFilter, passagesIn, type Scope } from './scope.ts';

const QUERY_TIMEOUT_MS = 5 * SECOND_MS;
const SHORTLIST_SIZE = 300;
const READ_BATCH_SIZE = 500;

interface Cache {
  model: string;
  signIndex: SignBitIndex;
  /** The `seq` of the last vector loaded into `signIndex`. */
  seq: number;
}

/**
 * Search by meaning: shortlists passages by their sign bits in memory, then compares their stored vectors with the
 * query.
 */
export class VectorIndex {
  readonly #store: Store;
  #cache?: Cache;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Discards the in-memory index. The next search reloads it from the database. */
  clearCache(): void {
    this.#cache = undefined;
  }

  /**
   * Returns cosine similarities to `text` by passage id, for the nearest passages in the scope and for `extraPassages`.
   */
  async match(embedder: Embedder, text: string, scope: Scope, extraPassages: number[]): Promise<Map<number, number>> {
    const { read } = this.#store;
    const [query = new Float32Array()] = await embedder.embed([text], AbortSignal.timeout(QUERY_TIMEOUT_MS));
    const signIndex = await this.#loadSignIndex(embedder.model, query.length);
    const vectorsOf = (ids: number[]) =>
      passagesIn(read, scope)
        .innerJoin('vectors', 'vectors.passage_id', 'passages.id')
        .select(['passages.id', 'vector', 'model'])
        .where('passages.id', 'in', ids)
        .execute();

    let rows = await vectorsOf([...signIndex.nearest(query, SHORTLIST_SIZE, scope), ...extraPassages]);
    // A narrow filter can reject most of the shortlist. If so, shortlist again among only the passages that pass the
    // filter.
    if (hasBlockFilter(scope) && rows.length - extraPassages.length < SHORTLIST_SIZE / 4) {
      const passages = new Set((await passagesIn(read, scope).select('id').execute()).map(({ id }) => id));
      rows = await vectorsOf([...signIndex.nearest(query, SHORTLIST_SIZE, { passages }), ...extraPassages]);
    }
    return new Map(
      rows
        .filter(({ model }) => model === embedder.model)
        .map(({ id, vector }) => [id, cosineSimilarity(query, vector)]),
    );
  }

  /** Loads the vectors added since the last search. It yields between batches, so that presses are not blocked. */
  async #loadSignIndex(model: string, dimensions: number): Promise<SignBitIndex> {
    if (this.#cache?.model !== model || this.#cache.signIndex.dimensions !== dimensions) {
      this.#cache = { model, signIndex: new SignBitIndex(dimensions), seq: 0 };
    }
    for (const cache = this.#cache; ; await nextTurn()) {
      const rows = await this.#store.read
        .selectFrom('vectors')
        .innerJoin('passages', 'passages.id', 'vectors.passage_id')
        .select(['seq', 'passage_id', 'session_id', 'vector'])
        .where('model', '=', model)
        .where('seq', '>', cache.seq)
        .orderBy('seq')
        .limit(READ_BATCH_SIZE)
        .execute();
      // Another search may have read the same rows meanwhile.
      for (const row of rows.filter(({ seq }) => seq > cache.seq))
        cache.signIndex.add(row.passage_id, row.session_id, row.vector);
      cache.seq = Math.max(cache.seq, rows.at(-1)?.seq ?? 0);
      if (rows.length < READ_BATCH_SIZE) return cache.signIndex;
    }
  }
}
