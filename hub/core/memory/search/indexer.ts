import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Clock, every, pause } from '../../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../../protocol/constants.ts';
import { messageOf } from '../../../../protocol/errors.ts';
import type { IndexStatus } from '../../../../protocol/records/search.ts';
import { Wakeup } from '../../../../protocol/wakeup.ts';
import { defineEvent, noteChange, publish, TOPIC_CHANGED } from '../../../base/store/events.ts';
import type { Store } from '../../../base/store/store.ts';
import type { Log } from '../../../base/telemetry/log.ts';
import type { Cluster } from '../../lifecycle/cluster.ts';
import type { Component } from '../../lifecycle/component.ts';
import { lastBlockSeq, progressOf } from '../sessions/index-progress.ts';
import { BlockTextReader } from './block-text-reader.ts';
import type { Embedder } from './embedder.ts';
import { EmbeddingJob } from './embedding-job.ts';
import { indexSlice, retagSlice, SLICE_MS, scrubBatch } from './indexing.ts';
import { VectorIndex } from './vector-index.ts';

/**
 * Indexing waits this long after a change, so that the reply is sent first and a burst of changes is handled together.
 */
const DEBOUNCE_MS = 250;
/** For this long after a press, the hub counts as busy. */
const BUSY_MS = 3 * SECOND_MS;
/**
 * While the hub is busy, each slice of work is followed by a pause this many times as long. Indexing then takes a
 * fortieth of the time, and delays fewer than one press in twenty.
 */
const BUSY_PAUSE_FACTOR = 40;
/** Caps the measured duration of a slice. Any time beyond this was spent waiting for other transactions. */
const MAX_BLOCKED_MS = 25;
/**
 * About how long one embedding batch blocks the hub, to read the texts and store the vectors. The embedder itself runs
 * in another process.
 */
const BATCH_BLOCKED_MS = 3;
const RETRY_MS = 30 * SECOND_MS;
/** The largest backlog that is indexed while a search waits, so that the search can find what was just said. */
const CATCH_UP_LIMITS = { blocks: 500, slices: 100 };

/** Published after all stored vectors have been deleted, so that they are computed again. */
const VECTORS_DROPPED = defineEvent('reindexing');

interface IndexerOptions {
  store: Store;
  clock: Clock;
  log: Log;
  /** Only the leader replica embeds. Otherwise each text would be embedded, and paid for, once per replica. */
  cluster: Pick<Cluster, 'isLeader'>;
}

/**
 * Keeps automatic tags, learned preferences, the full-text index and the vector index up to date with the blocks. It
 * works in the background, in short slices, so that it does not delay replies.
 */
export class Indexer implements Component {
  readonly vectors: VectorIndex;
  readonly #options: IndexerOptions;
  readonly #embeddingJob: EmbeddingJob;
  readonly #texts = new BlockTextReader();
  readonly #changed = new Wakeup();
  readonly #stopped = new AbortController();
  #findEmbedder: () => Embedder | undefined = () => undefined;
  #loops: Promise<void>[] = [];
  #lastPressAt = -Infinity;
  #hasScrubbed = false;
  #embeddingError?: string;

  constructor(options: IndexerOptions) {
    const { store } = options;
    this.#options = options;
    this.vectors = new VectorIndex(store);
    this.#embeddingJob = new EmbeddingJob(store);
    store.events.subscribe(VECTORS_DROPPED, () => this.#resetVectorState());
    store.events.subscribe(TOPIC_CHANGED, ({ topic }) => {
      if (topic === 'invocations') this.#lastPressAt = performance.now();
      else if (topic === 'context' || topic.startsWith('session:')) this.#changed.wake();
    });
  }

  /** Turns on search by meaning. `find` is called at each use, so an embedder can be set up while the hub runs. */
  embedWith(find: () => Embedder | undefined): void {
    this.#findEmbedder = find;
  }

  currentEmbedder(): Embedder | undefined {
    return this.#findEmbedder();
  }

  start(): void {
    this.#loops = [
      this.#runLoop('indexing', () => this.#indexStep()),
      this.#runLoop('embedding', () => this.#embeddingStep()),
    ];
  }

  async stop(): Promise<void> {
    this.#stopped.abort();
    this.#changed.wake();
    await Promise.all(this.#loops);
  }

  /**
   * Indexes a short backlog at once, and leaves a long one to the background loop. Returns whether every block is
   * tagged and searchable.
   */
  async catchUp(): Promise<boolean> {
    const { store } = this.#options;
    const backlog = (await lastBlockSeq(store.read)) - ((await progressOf(store.read, 'index')) ?? 0);
    if (backlog > CATCH_UP_LIMITS.blocks) return false;
    for (let slices = 0; backlog > 0 && slices < CATCH_UP_LIMITS.slices; slices++) {
      if (!(await store.write((tx) => indexSlice(tx, this.#texts)))) return true;
    }
    return backlog <= 0;
  }

  /**
   * Removes deleted blocks from the indexes. Call this after deleting blocks. For a large session, the removal
   * continues in the background after this resolves.
   */
  async scrub(): Promise<void> {
    this.#hasScrubbed = true;
    for (let slices = 0; slices < CATCH_UP_LIMITS.slices && (await this.#scrubStep()); slices++);
  }

  async dropVectors(): Promise<void> {
    await this.#options.store.write(async (tx) => {
      await tx.deleteFrom('vectors').execute();
      publish(tx, VECTORS_DROPPED, {});
      noteChange(tx, 'context');
    });
  }

  #resetVectorState(): void {
    this.vectors.clearCache();
    this.#embeddingJob.rewind();
  }

  async status(): Promise<IndexStatus> {
    const { read } = this.#options.store;
    const model = this.currentEmbedder()?.model;
    const countOf = async (query: { executeTakeFirstOrThrow(): Promise<{ count: number }> }) =>
      (await query.executeTakeFirstOrThrow()).count;
    const count = read.fn.countAll<number>().as('count');
    const blocksAfter = (seq: number) => countOf(read.selectFrom('blocks').select(count).where('seq', '>', seq));
    const retagged = await progressOf(read, 'retag');
    const embedded = model && (await countOf(read.selectFrom('vectors').select(count).where('model', '=', model)));
    // Wake the loops, so that an embedder that has just been set up starts working.
    this.#changed.wake();
    return {
      blocks: await countOf(read.selectFrom('blocks').select(count)),
      unindexed: await blocksAfter((await progressOf(read, 'index')) ?? 0),
      untagged: retagged === undefined ? 0 : await blocksAfter(retagged),
      passages: await countOf(read.selectFrom('passages').select(count)),
      embedder: model ? { model, embedded: embedded || 0, fault: this.#embeddingError } : undefined,
    };
  }

  /**
   * Runs `step` repeatedly until the indexer stops, and retries after errors.
   *
   * @param step Resolves with the milliseconds for which it blocked the hub, or with `undefined` if it found no work.
   */
  async #runLoop(jobName: string, step: () => Promise<number | undefined>): Promise<void> {
    const { clock, log } = this.#options;
    const { signal } = this.#stopped;
    const stopPolling = every(clock, MINUTE_MS, () => this.#changed.wake());
    let lastError: string | undefined;
    for (await pause(clock, DEBOUNCE_MS, signal); !signal.aborted; ) {
      const changed = this.#changed.wait();
      try {
        const blockedMs = await step();
        lastError = undefined;
        if (blockedMs === undefined) await changed;
        if (blockedMs === undefined || this.#isBusy)
          await pause(clock, blockedMs === undefined ? DEBOUNCE_MS : BUSY_PAUSE_FACTOR * blockedMs, signal);
        else await nextTurn();
      } catch (error) {
        if (!signal.aborted && lastError !== messageOf(error))
          log.warn(`${jobName} has failed, and is tried again: ${messageOf(error)}`);
        lastError = messageOf(error);
        await pause(clock, RETRY_MS, signal);
      }
    }
    stopPolling();
  }

  get #isBusy(): boolean {
    return performance.now() - this.#lastPressAt < BUSY_MS;
  }

  async #indexStep(): Promise<number | undefined> {
    const ms = this.#isBusy ? SLICE_MS.short : SLICE_MS.long;
    const began = performance.now();
    const hasWorked =
      (await this.#scrubStep()) ||
      (await this.#options.store.write(async (tx) => (await indexSlice(tx, this.#texts, ms)) || retagSlice(tx, ms)));
    return hasWorked ? Math.min(performance.now() - began, MAX_BLOCKED_MS) : undefined;
  }

  async #scrubStep(): Promise<boolean> {
    const { store } = this.#options;
    const orphan = await store.read
      .selectFrom('passages')
      .select('id')
      .where('block_seq', 'is', null)
      .limit(1)
      .executeTakeFirst();
    if (orphan) {
      this.#hasScrubbed = true;
      return store.write(scrubBatch);
    }
    if (!this.#hasScrubbed) return false;
    this.#hasScrubbed = false;
    this.#texts.clearCache();
    this.#resetVectorState();
    await store.dropHistory();
    return false;
  }

  async #embeddingStep(): Promise<number | undefined> {
    const embedder = this.#options.cluster.isLeader ? this.currentEmbedder() : undefined;
    try {
      const hasWorked = embedder && (await this.#embeddingJob.step(embedder, this.#stopped.signal));
      this.#embeddingError = undefined;
      if (hasWorked) this.#options.store.events.noteViewChange('context');
      return hasWorked ? BATCH_BLOCKED_MS : undefined;
    } catch (error) {
      this.#embeddingError = messageOf(error);
      throw error;
    }
  }
}
