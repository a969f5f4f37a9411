import { setTimeout as sleep } from 'node:timers/promises';
import type { Kysely } from 'kysely';
import pg from 'pg';
import { SECOND_MS } from '../../../../protocol/constants.ts';
import { AIPError, messageOf } from '../../../../protocol/errors.ts';
import { MIGRATIONS, type Migration } from '../../store/schema/migrations.ts';
import { Store } from '../../store/store.ts';
import type { Log } from '../../telemetry/log.ts';
import { PostgresChannel } from './channel.ts';
import { Connection, ConnectionFault, clientConfig, createKysely, type Query, rethrowSanitized } from './connection.ts';
import { migrate } from './migrate.ts';

/**
 * An advisory lock serialises write transactions across all replicas. A job therefore sees what it would see on SQLite,
 * with no isolation anomalies, and sequence numbers become visible in order. The lock's key is "AIPH" in ASCII.
 */
const BEGIN = 'begin isolation level read committed; select pg_advisory_xact_lock(1095323720)';
const READ_POOL_SIZE = 4;
/** Reads are safe to repeat, so they are retried for long enough to outlast a restart of the database. */
const READ_RETRY_TIMEOUT_MS = 15 * SECOND_MS;
const READ_RETRY_MS = 250;

export interface PostgresOptions {
  url: string;
  log: Log;
  /** How long a replica may hold the write lock while idle, or go without renewing its lease. */
  leaseMs: number;
  migrations?: Migration[];
}

/** Returns the host and database name of a URL, without the credentials. */
export const displayNameOf = (url: string) => `${new URL(url).host}${new URL(url).pathname}`;

export function toOpenError(url: string, error: unknown): AIPError {
  if (error instanceof AIPError && !error.retry) return error;
  const cause = error instanceof AIPError ? error.cause : error;
  return new AIPError('unavailable', `Cannot open the database ${displayNameOf(url)}: ${messageOf(cause)}.`, {
    hint: 'Check that PostgreSQL is running, that the database exists, and the "storage" setting.',
  });
}

/** Opens the hub's database, creating or migrating its tables first. */
export async function openPostgres({ url, log, leaseMs, migrations = MIGRATIONS }: PostgresOptions): Promise<Store> {
  const readers = new pg.Pool({ ...clientConfig(url), max: READ_POOL_SIZE }).on('error', () => {});
  const writer = new Connection(clientConfig(url, { idle_in_transaction_session_timeout: leaseMs }));
  const channel = new PostgresChannel(clientConfig(url, { query_timeout: leaseMs / 2 }));

  const read: Query = async (query) => {
    for (const deadline = performance.now() + READ_RETRY_TIMEOUT_MS; ; await sleep(READ_RETRY_MS)) {
      try {
        return await readers.query(query).catch(rethrowSanitized);
      } catch (error) {
        if (!(error instanceof ConnectionFault)) throw error;
        if (!store.closed && performance.now() < deadline) continue;
        throw new AIPError('unavailable', `The hub cannot read its database: ${error.message}.`, {
          retryAfterMs: 5000,
        });
      }
    }
  };

  const { query, control } = batchControlStatements(writer);
  const store: Store = new Store({
    reader: createKysely(read),
    writer: createKysely(query),
    control,
    channel,
    isStorageFault: (error) => error instanceof ConnectionFault,
    faultHint: 'Check that PostgreSQL is running, and has room.',
    dropHistory() {},
    close: () => Promise.all([readers.end(), writer.close(), channel.close()]),
    log,
  });
  try {
    await writer.open();
    await store.write((tx) => migrate(tx as Kysely<unknown>, migrations, log));
    return store;
  } catch (error) {
    await store.close();
    throw toOpenError(url, error);
  }
}

/**
 * Buffers the transaction-control statements between two jobs and sends them in one round trip, because the other
 * replicas wait for the write lock during every round trip.
 */
function batchControlStatements(writer: Connection) {
  let pending: string[] = [];
  const flush = (...more: string[]) => writer.query({ text: [...pending.splice(0), ...more].join('; ') });
  const query: Query = async (config) => {
    if (pending.length > 0) await flush();
    return writer.query(config);
  };
  async function control(statement: string): Promise<unknown> {
    if (statement === 'begin') {
      pending = [BEGIN];
      return writer.open();
    }
    if (statement === 'rollback') pending = [];
    if (statement === 'rollback' || statement === 'commit') return flush(statement);
    pending.push(statement);
  }
  return { query, control };
}
