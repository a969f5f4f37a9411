// Connects to PostgreSQL, and adapts it so that the hub's queries behave as they do on SQLite.
import { Kysely, PostgresDialect, type PostgresPool, type QueryResult } from 'kysely';
import pg from 'pg';
import { MINUTE_MS, SECOND_MS } from '../../../../protocol/constants.ts';
import { messageOf, systemCodeOf } from '../../../../protocol/errors.ts';
import { withDirectExecutor } from '../../store/prepared.ts';
import type { Database } from '../../store/tables.ts';

export type Result = pg.QueryResult<Record<string, unknown>>;
export type Query = (config: pg.QueryConfig) => Promise<Result>;

/**
 * SQLSTATE codes that are not the query's fault: connection errors (08), exhausted resources (53), operator
 * intervention (57), system errors (58), a read-only standby (25006) and an idle transaction's timeout (25P03).
 */
const SERVER_FAULT = /^(08|53|57|58|25006|25P03)/;
const { INT8, NUMERIC } = pg.types.builtins;

/** A query failed because of the connection or the server, not because of the query itself. */
export class ConnectionFault extends Error {}

export function clientConfig(url: string, overrides: pg.ClientConfig = {}): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  for (const type of [INT8, NUMERIC]) types.setTypeParser(type, Number);
  const timeouts = { connectionTimeoutMillis: 5 * SECOND_MS, query_timeout: 5 * MINUTE_MS };
  return {
    connectionString: url,
    application_name: 'aip-device-hub',
    keepAlive: true,
    types,
    ...timeouts,
    ...overrides,
  };
}

/**
 * Rethrows only an error's message and code, because a `DatabaseError` also quotes row values, which must never be
 * logged. Failures of the connection or the server become a `ConnectionFault`.
 */
export function rethrowSanitized(error: unknown): never {
  const code = systemCodeOf(error);
  if (error instanceof pg.DatabaseError && !SERVER_FAULT.test(code ?? '')) {
    throw Object.assign(new Error(error.message), { code });
  }
  throw new ConnectionFault(messageOf(error) || code);
}

/** A single connection. `open` establishes it on first use, and again after it has been lost. */
export class Connection {
  readonly #config: pg.ClientConfig;
  readonly #onConnect?: (client: pg.Client) => Promise<void>;
  #client?: Promise<pg.Client>;

  constructor(config: pg.ClientConfig, onConnect?: (client: pg.Client) => Promise<void>) {
    this.#config = config;
    this.#onConnect = onConnect;
  }

  get isOpen(): boolean {
    return this.#client !== undefined;
  }

  async open(): Promise<void> {
    this.#client ??= this.#connect();
    await this.#client;
  }

  /** Never reconnects, because the remaining queries of a lost transaction would then run outside any transaction. */
  readonly query: Query = async (config) => {
    const connected = this.#client;
    if (!connected) throw new ConnectionFault('the connection was lost');
    try {
      return await (await connected).query(config).catch(rethrowSanitized);
    } catch (error) {
      if (error instanceof ConnectionFault && this.#client === connected) void this.close();
      throw error;
    }
  };

  async close(): Promise<void> {
    const connected = this.#client;
    this.#client = undefined;
    await connected?.then((client) => client.end()).catch(() => {});
  }

  #connect(): Promise<pg.Client> {
    const client = new pg.Client(this.#config);
    const drop = () => void (this.#client === connected && this.close());
    client.on('error', drop);
    const connected: Promise<pg.Client> = client
      .connect()
      .then(() => this.#onConnect?.(client))
      .then(() => client, rethrowSanitized);
    connected.catch(() => {
      drop();
      void client.end().catch(() => {});
    });
    return connected;
  }
}

/**
 * Rewrites empty `in ()` lists and replaces NUL in text, neither of which PostgreSQL accepts. JSON escapes NUL, so only
 * plain text columns, such as a name or a question, are affected.
 */
function toPostgresQuery(sql: string, parameters: readonly unknown[]): pg.QueryConfig {
  const text = sql.replaceAll(' not in ()', " <> all ('{}')").replaceAll(' in ()', " = any ('{}')");
  const values = parameters.map((parameter) =>
    typeof parameter === 'string' ? parameter.replaceAll('\0', '\ufffd') : parameter,
  );
  return { text, values };
}

/**
 * Statement names by SQL text. Naming the few `prepared` queries lets PostgreSQL plan each once for each connection.
 */
const statementNames = new Map<string, string>();

export function createKysely(query: Query): Database {
  const client = {
    query: (sql: string, parameters: readonly unknown[]) => query(toPostgresQuery(sql, parameters)),
    release() {},
  };
  // Kysely's type has an overload for cursors, which the hub does not use.
  const pool = { connect: async () => client, end: async () => {} } as unknown as PostgresPool;
  const db: Database = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return withDirectExecutor(db, async (sql, parameters): Promise<QueryResult<unknown>> => {
    if (!statementNames.has(sql)) statementNames.set(sql, `aip${statementNames.size}`);
    const { rows, rowCount } = await query({ ...toPostgresQuery(sql, parameters), name: statementNames.get(sql) });
    return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  });
}
