import { MINUTE_MS } from '../../../../protocol/constants.ts';
import type { Store } from '../../../base/store/store.ts';
import type { Database } from '../../../base/store/tables.ts';
import { BlockTextReader } from './block-text-reader.ts';
import type { Embedder } from './embedder.ts';
import { quantise } from './quantisation.ts';

/** How many passages one step scans for missing vectors. */
const SCAN_WINDOW = 1000;
const BATCH_TIMEOUT_MS = 2 * MINUTE_MS;

/**
 * Background job that stores a vector from the current embedder for each passage. It finds its remaining work by
 * querying the database, so it resumes after a crash.
 */
export class EmbeddingJob {
  readonly #store: Store;
  readonly #texts = new BlockTextReader();
  #cursor = { model: '', after: 0 };

  constructor(store: Store) {
    this.#store = store;
  }

  rewind(): void {
    this.#cursor = { model: '', after: 0 };
    this.#texts.clearCache();
  }

  /** Embeds one batch. Returns whether there may be more work. */
  async step(embedder: Embedder, signal: AbortSignal): Promise<boolean> {
    const { model, batch } = embedder;
    const { read } = this.#store;
    if (this.#cursor.model !== model) this.#cursor = { model, after: 0 };
    const cursor = this.#cursor;
    const { last } = await read
      .selectFrom('passages')
      .select(({ fn }) => fn.max('id').as('last'))
      .executeTakeFirstOrThrow();
    const until = Math.min(cursor.after + SCAN_WINDOW, last ?? 0);
    if (until <= cursor.after) return false;

    const unembedded = await read
      .selectFrom('passages')
      .innerJoin('blocks', 'blocks.seq', 'passages.block_seq')
      .leftJoin('vectors', 'vectors.passage_id', 'passages.id')
      .select(['passages.id', 'blocks.id as block', 'start_at', 'end_at'])
      .where((where) => where.between('passages.id', cursor.after + 1, until))
      .where((where) => where('model', 'is', null).or('model', '!=', model))
      .orderBy('passages.id')
      .limit(batch)
      .execute();
    const texts: string[] = [];
    for (const { block, start_at, end_at } of unembedded)
      texts.push((await this.#texts.of(read, block))?.slice(start_at, end_at) ?? '');
    if (unembedded.length > 0) {
      const vectors = await embedAll(embedder, texts, signal);
      await this.#store.write((tx) =>
        replaceVectors(tx, model, new Map(unembedded.map(({ id }, index) => [id, vectors[index] ?? []]))),
      );
    }
    cursor.after = unembedded.length === batch ? (unembedded.at(-1)?.id ?? until) : until;
    return true;
  }
}

/**
 * Embeds a batch, and retries text by text if the embedder rejects it. A text that is rejected while a probe text is
 * accepted gets an empty vector, so that it does not block the job.
 */
async function embedAll(embedder: Embedder, texts: string[], stop: AbortSignal): Promise<ArrayLike<number>[]> {
  const embed = (batch: string[]) =>
    embedder.embed(
      batch.map((text) => text.toWellFormed().trim() || '.'),
      AbortSignal.any([stop, AbortSignal.timeout(BATCH_TIMEOUT_MS)]),
    );
  try {
    return await embed(texts);
  } catch (error) {
    if (!/ answered (400|413|422|500)\b/.test(String(error))) throw error;
    await embed(['Hello.']);
    const vectors: ArrayLike<number>[] = [];
    if (texts.length === 1) return embed(texts).catch(() => [[]]);
    for (const text of texts) vectors.push(...(await embedAll(embedder, [text], stop)));
    return vectors;
  }
}

async function replaceVectors(tx: Database, model: string, vectors: Map<number, ArrayLike<number>>): Promise<void> {
  const ids = [...vectors.keys()];
  await tx.deleteFrom('vectors').where('passage_id', 'in', ids).execute();
  const remaining = await tx.selectFrom('passages').select('id').where('id', 'in', ids).execute();
  const rows = remaining.map(({ id }) => ({ passage_id: id, model, vector: quantise(vectors.get(id) ?? []) }));
  if (rows.length > 0) await tx.insertInto('vectors').values(rows).execute();
}
