import { AIPError, messageOf } from '../../../protocol/errors.ts';
import type { Log } from '../telemetry/log.ts';
import type { Channel } from './channel.ts';
import { EventBus } from './event-bus.ts';
import { beginTransaction, type Transaction } from './events.ts';
import type { Database } from './tables.ts';

/** Queries that commit together or not at all. A job waits for nothing but its queries, since others wait for it. */
export type Job<Result> = (tx: Database) => Promise<Result>;

export interface StoreBackend {
  reader: Database;
  writer: Database;
  /** Runs `begin`, `commit` and the like on the writer's connection. */
  control(statement: string): unknown;
  isStorageFault(error: unknown): boolean;
  /** What the owner should look at after one. */
  advice: string;
  /** Gets rid of earlier versions of the data, if it can. */
  dropHistory(): void;
  close(): unknown;
  /** Set if other hubs may use the database too. */
  channel?: Channel;
  log: Log;
}

interface Waiting {
  /** Runs the job, and returns what tells its caller once the commit is on disk. */
  run(tx: Database): Promise<() => void>;
  fail(error: unknown): void;
  outcome: Promise<unknown>;
}

/** The database could not be written. Nothing of the job was stored, and it may work later. */
export class StorageFault extends AIPError {
  constructor(cause: unknown, hint?: string) {
    super('unavailable', `The hub cannot write to its database: ${messageOf(cause)}.`, {
      retryAfterMs: 5000,
      hint,
      cause,
    });
  }
}

/** How long a write that nobody waits for may look for company. */
const UNHURRIED_MS = 50;

/** The database, with group commit: the writes of one moment share one trip to the disk. */
export class Store {
  /** Sees only what is durable. */
  readonly read: Database;
  readonly events: EventBus;
  /** Set if other hubs may use the database too. */
  readonly channel?: Channel;
  /** Why the last commit failed, until something has been stored again. */
  fault?: StorageFault;
  readonly #backend: StoreBackend;
  #waiting: Waiting[] = [];
  #committing?: Promise<void>;
  #unhurried?: NodeJS.Timeout;
  #closed = false;

  constructor(backend: StoreBackend) {
    this.events = new EventBus((error) => {
      // An `AIPError` here is a database that is away or full. Subscribers read everything again once it is back.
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
    this.#commitWaiting();
    return done;
  }

  /** For a write that a crash may lose without harm. It rides along with the next commit. */
  writeUnhurried(job: Job<unknown>): void {
    // On a full disk it would take down the jobs that only read, and with them the streams that are owed.
    if (this.#closed || this.fault) return;
    this.#enqueue(job).catch((error: unknown) => this.#backend.log.warn({ err: error }, 'a background write failed'));
    this.#unhurried ??= setTimeout(() => this.#commitWaiting(), UNHURRIED_MS);
  }

  /** For after a deletion, whose text would otherwise lie in the write-ahead log until that is overwritten. */
  async dropHistory(): Promise<void> {
    await this.write(async () => {});
    if (!this.#closed) this.#backend.dropHistory();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#commitWaiting();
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
    this.#waiting.push({ run, fail, outcome });
    return outcome;
  }

  #commitWaiting(): Promise<void> {
    this.#committing ??= this.#drain();
    return this.#committing;
  }

  async #drain(): Promise<void> {
    do {
      // Let every socket that is ready have its say first.
      await new Promise(setImmediate);
      clearTimeout(this.#unhurried);
      this.#unhurried = undefined;
      const batch = this.#waiting;
      this.#waiting = [];
      if (batch.length > 0) await this.#commit(batch);
    } while (this.#waiting.length > 0);
    this.#committing = undefined;
  }

  async #commit(batch: Waiting[]): Promise<void> {
    const { writer, control, channel, log } = this.#backend;
    const outcomes: (() => void)[] = [];
    const transaction = beginTransaction(writer);
    try {
      await control('begin');
      for (const job of batch) outcomes.push(await this.#runAlone(job, transaction));
      if (channel) await channel.publish(writer, transaction);
      await control('commit');
    } catch (error) {
      return this.#abort(batch, error);
    }
    if (this.fault && transaction.topics.size > 0) {
      this.fault = undefined;
      log.info('the database can be written again');
    }
    for (const tell of outcomes) tell();
    this.events.dispatch(transaction, { isOwnCommit: true });
  }

  /** A job that throws is undone without disturbing the others. */
  async #runAlone(job: Waiting, transaction: Transaction): Promise<() => void> {
    const { writer, control, isStorageFault } = this.#backend;
    const published = transaction.events.length;
    transaction.jobOutcome = job.outcome;
    await control('savepoint job');
    let outcome: () => void;
    try {
      outcome = await job.run(writer);
    } catch (error) {
      if (isStorageFault(error)) throw error;
      await control('rollback to job');
      transaction.events.length = published;
      outcome = () => job.fail(error);
    }
    await control('release job');
    return outcome;
  }

  async #abort(batch: Waiting[], cause: unknown): Promise<void> {
    const { control, advice, log } = this.#backend;
    if (!this.fault) log.error({ err: cause }, `a commit failed. ${advice}`);
    this.fault = new StorageFault(cause, advice);
    try {
      await control('rollback');
    } catch {
      // The fault has already ended the transaction.
    }
    for (const job of batch) job.fail(this.fault);
  }
}
