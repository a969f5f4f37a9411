import { AIPError, messageOf } from '../../../protocol/errors.ts';
import type { Log } from '../telemetry/log.ts';
import type { Channel } from './channel.ts';
import { EventBus } from './event-bus.ts';
import { beginTransaction, type Transaction } from './events.ts';
import type { Database } from './tables.ts';

/** Queries that commit together or not at all. A job must await only its own queries, because it blocks other jobs. */
export type Job<Result> = (tx: Database) => Promise<Result>;

/** The database-specific operations that a driver supplies to `Store`. */
export interface StoreBackend {
  reader: Database;
  writer: Database;
  /** Runs `begin`, `commit` and the like on the writer's connection. */
  control(statement: string): unknown;
  isStorageFault(error: unknown): boolean;
  /** Tells the owner what to check after a storage fault. */
  faultHint: string;
  /** Erases old versions of the data, such as those in the write-ahead log, if the database allows it. */
  dropHistory(): void;
  close(): unknown;
  /** Set if other hubs may use the database too. */
  channel?: Channel;
  log: Log;
}

interface QueuedJob {
  /** Runs the job. Returns a function that resolves the caller's promise, to be called once the commit is on disk. */
  run(tx: Database): Promise<() => void>;
  fail(error: unknown): void;
  outcome: Promise<unknown>;
}

/** The database could not be written. Nothing of the job was stored, and a retry may succeed. */
export class StorageFault extends AIPError {
  constructor(cause: unknown, hint?: string) {
    super('unavailable', `The hub cannot write to its database: ${messageOf(cause)}.`, {
      retryAfterMs: 5000,
      hint,
      cause,
    });
  }
}

/** How long a background write waits for another write whose commit it can share. */
const BACKGROUND_WRITE_DELAY_MS = 50;

/** The database, with group commit: writes that are queued together share one transaction and one disk sync. */
export class Store {
  /** For reads. It sees only committed data. */
  readonly read: Database;
  readonly events: EventBus;
  /** Set if other hubs may use the database too. */
  readonly channel?: Channel;
  /** The error of the last failed commit. Cleared by the next commit that changes a topic. */
  fault?: StorageFault;
  readonly #backend: StoreBackend;
  #queue: QueuedJob[] = [];
  #committing?: Promise<void>;
  #backgroundTimer?: NodeJS.Timeout;
  #closed = false;

  constructor(backend: StoreBackend) {
    this.events = new EventBus((error) => {
      // An `AIPError` here means that the database is unreachable or full. Subscribers reload their state when it
      // recovers.
      if (!(error instanceof AIPError) && !this.#closed) backend.log.error({ err: error }, 'an event handler failed');
    });
    this.read = backend.reader;
    this.channel = backend.channel;
    this.#backend = backend;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Resolves once the job is durable. Jobs run, and resolve, in the order of these calls. */
  write<Result>(job: Job<Result>): Promise<Result> {
    const done = this.#enqueue(job);
    this.#flush();
    return done;
  }

  /** Queues a write that a crash may lose without harm. It joins the next commit, or starts one after a short delay. */
  writeInBackground(job: Job<unknown>): void {
    // On a full disk this write would fail the whole batch, including the read-only jobs that deliver owed streams.
    if (this.#closed || this.fault) return;
    this.#enqueue(job).catch((error: unknown) => this.#backend.log.warn({ err: error }, 'a background write failed'));
    this.#backgroundTimer ??= setTimeout(() => this.#flush(), BACKGROUND_WRITE_DELAY_MS);
  }

  /** Call this after a deletion. Otherwise the deleted text stays in the write-ahead log until it is overwritten. */
  async dropHistory(): Promise<void> {
    await this.write(async () => {});
    if (!this.#closed) this.#backend.dropHistory();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#flush();
    await this.#backend.close();
  }

  #enqueue<Result>(job: Job<Result>): Promise<Result> {
    if (this.#closed) return Promise.reject(new StorageFault('it is closed'));
    let resolve: (result: Result) => void;
    let fail: (error: unknown) => void = () => {};
    const outcome = new Promise<Result>((...settle) => {
      [resolve, fail] = settle;
    });
    const run = async (tx: Database) => {
      const result = await job(tx);
      return () => resolve(result);
    };
    this.#queue.push({ run, fail, outcome });
    return outcome;
  }

  #flush(): Promise<void> {
    this.#committing ??= this.#drain();
    return this.#committing;
  }

  async #drain(): Promise<void> {
    do {
      // Let the event loop handle pending I/O first, so that the writes it causes join this batch.
      await new Promise(setImmediate);
      clearTimeout(this.#backgroundTimer);
      this.#backgroundTimer = undefined;
      const batch = this.#queue;
      this.#queue = [];
      if (batch.length > 0) await this.#commit(batch);
    } while (this.#queue.length > 0);
    this.#committing = undefined;
  }

  async #commit(batch: QueuedJob[]): Promise<void> {
    const { writer, control, channel, log } = this.#backend;
    const outcomes: (() => void)[] = [];
    const transaction = beginTransaction(writer);
    try {
      await control('begin');
      for (const job of batch) outcomes.push(await this.#runInSavepoint(job, transaction));
      if (channel) await channel.publish(writer, transaction);
      await control('commit');
    } catch (error) {
      return this.#abort(batch, error);
    }
    if (this.fault && transaction.topics.size > 0) {
      this.fault = undefined;
      log.info('the database can be written again');
    }
    for (const settle of outcomes) settle();
    this.events.dispatch(transaction, { isOwnCommit: true });
  }

  /** Runs a job in a savepoint, so that a job that throws is rolled back without affecting the rest of the batch. */
  async #runInSavepoint(job: QueuedJob, transaction: Transaction): Promise<() => void> {
    const { writer, control, isStorageFault } = this.#backend;
    const eventCount = transaction.events.length;
    transaction.jobOutcome = job.outcome;
    await control('savepoint job');
    let outcome: () => void;
    try {
      outcome = await job.run(writer);
    } catch (error) {
      if (isStorageFault(error)) throw error;
      await control('rollback to job');
      transaction.events.length = eventCount;
      outcome = () => job.fail(error);
    }
    await control('release job');
    return outcome;
  }

  async #abort(batch: QueuedJob[], cause: unknown): Promise<void> {
    const { control, faultHint, log } = this.#backend;
    if (!this.fault) log.error({ err: cause }, `a commit failed. ${faultHint}`);
    this.fault = new StorageFault(cause, faultHint);
    try {
      await control('rollback');
    } catch {
      // The fault has already ended the transaction.
    }
    for (const job of batch) job.fail(this.fault);
  }
}
