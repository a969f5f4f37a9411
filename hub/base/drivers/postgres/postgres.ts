import { setTimeout as sleep } from 'node:timers/promises';
import type { Kysely } from 'kysely';
import pg from 'pg';
import { SECOND_MS } from '../../../../protocol/constants.ts';
import { AIPError, messageOf } from '../../../../protocol/errors.ts';
import { MIGRATIONS, type Migration } from '../../store/schema/migrations.ts';
import { Store } from '../../store/store.ts';
import type { Log } from '../../telemetry/log.ts';
import { PostgresChannel } from './channel.ts';
import { Connection, ConnectionFault, configFor, kyselyOn, type Query, rethrow } from './connection.ts';
import { migrate } from './migrate.ts';

/**
 * Commits take turns, across all replicas. So a job sees what it would see on SQLite, with no isolation to reason about,
 * and positions become visible in their order. "AIPH" is the lock's number.
 */
const BEGIN = 'begin isolation level read committed; select pg_advisory_xact_lock(1095323720)';
const READERS = 4;
/** A read is harmless, so it waits out a restart of the database. */
const READ_PATIENCE_MS = 15 * SECOND_MS;
const READ_RETRY_MS = 250;

export interface PostgresOptions {
  url: string;
  log: Log;
  /** How long a replica may hold the others up, or go unheard. */
  leaseMs: number;
  migrations?: Migration[];
}

/** The address without its password. */
export const nameOf = (url: string) => `${new URL(url).host}${new URL(url).pathname}`;

export function cannotOpen(url: string, error: unknown): AIPError {
  if (error instanceof AIPError && !error.retry) return error;
  const cause = error instanceof AIPError ? error.cause : error;
  return new AIPError('unavailable', `Cannot open the database ${nameOf(url)}: ${messageOf(cause)}.`, {
    hint: 'Check that PostgreSQL is running, that the database exists, and the "storage" setting.',
  });
}

/** Opens the hub's database, creating or migrating its tables first. */
export async function openPostgres({ url, log, leaseMs, migrations = MIGRATIONS }: PostgresOptions): Promise<Store> {
  const readers = new pg.Pool({ ...configFor(url), max: READERS }).on('error', () => {});
  const writer = new Connection(configFor(url, { idle_in_transaction_session_timeout: leaseMs }));
  const channel = new PostgresChannel(configFor(url, { query_timeout: leaseMs / 2 }));

  const read: Query = async (query) => {
    for (const giveUpAt = performance.now() + READ_PATIENCE_MS; ; await sleep(READ_RETRY_MS)) {
      try {
        return await readers.query(query).catch(rethrow);
      } catch (error) {
        if (!(error instanceof ConnectionFault)) throw error;
        if (!store.closed && performance.now() < giveUpAt) continue;
        throw new AIPError('unavailable', `The hub cannot read its database: ${error.message}.`, {
          retryAfterMs: 5000,
        });
      }
    }
  };

  const { query, control } = transactionsOn(writer);
  const store: Store = new Store({
    reader: kyselyOn(read),
    writer: kyselyOn(query),
    control,
    channel,
    isStorageFault: (error) => error instanceof ConnectionFault,
    advice: 'Check that PostgreSQL is running, and has room.',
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
    throw cannotOpen(url, error);
  }
}

/** The statements between two jobs make one trip together, as each trip is made while the other replicas wait. */
function transactionsOn(writer: Connection) {
  let held: string[] = [];
  const flush = (...more: string[]) => writer.query({ text: [...held.splice(0), ...more].join('; ') });
  const query: Query = async (config) => {
    if (held.length > 0) await flush();
    return writer.query(config);
  };
  async function control(statement: string): Promise<unknown> {
    if (statement === 'begin') {
      held = [BEGIN];
      return writer.open();
    }
    if (statement === 'rollback') held = [];
    if (statement === 'rollback' || statement === 'commit') return flush(statement);
    held.push(statement);
  }
  return { query, control };
}
