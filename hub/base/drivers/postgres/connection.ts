// PostgreSQL as the hub's queries expect a database to be.
import { Kysely, PostgresDialect, type PostgresPool, type QueryResult } from 'kysely';
import pg from 'pg';
import { MINUTE_MS, SECOND_MS } from '../../../../protocol/constants.ts';
import { messageOf, systemCodeOf } from '../../../../protocol/errors.ts';
import { withShortcut } from '../../store/prepared.ts';
import type { Database } from '../../store/tables.ts';

export type Result = pg.QueryResult<Record<string, unknown>>;
export type Query = (config: pg.QueryConfig) => Promise<Result>;

/** By SQLSTATE: the connection, the server's resources or its operator, a standby, or a transaction that sat idle. */
const SERVER_FAULT = /^(08|53|57|58|25006|25P03)/;
const { INT8, NUMERIC } = pg.types.builtins;

/** The query could not be made, through no fault of its own. */
export class ConnectionFault extends Error {}

export function configFor(url: string, more: pg.ClientConfig = {}): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  for (const type of [INT8, NUMERIC]) types.setTypeParser(type, Number);
  const patience = { connectionTimeoutMillis: 5 * SECOND_MS, query_timeout: 5 * MINUTE_MS };
  return { connectionString: url, application_name: 'aip-device-hub', keepAlive: true, types, ...patience, ...more };
}

/** A `DatabaseError` quotes the values of the row that it is about, which must reach no log. */
export function rethrow(error: unknown): never {
  const code = systemCodeOf(error);
  if (error instanceof pg.DatabaseError && !SERVER_FAULT.test(code ?? '')) {
    throw Object.assign(new Error(error.message), { code });
  }
  throw new ConnectionFault(messageOf(error) || code);
}

/** One connection, made when it is first needed and again after it has been lost. */
export class Connection {
  readonly #config: pg.ClientConfig;
  readonly #prepare?: (client: pg.Client) => Promise<void>;
  #client?: Promise<pg.Client>;

  constructor(config: pg.ClientConfig, prepare?: (client: pg.Client) => Promise<void>) {
    this.#config = config;
    this.#prepare = prepare;
  }

  get isOpen(): boolean {
    return this.#client !== undefined;
  }

  async open(): Promise<void> {
    this.#client ??= this.#connect();
    await this.#client;
  }

  /** It opens nothing, or the rest of a lost transaction would run outside of any. */
  readonly query: Query = async (config) => {
    const connected = this.#client;
    if (!connected) throw new ConnectionFault('the connection was lost');
    try {
      return await (await connected).query(config).catch(rethrow);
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
      .then(() => this.#prepare?.(client))
      .then(() => client, rethrow);
    connected.catch(() => {
      drop();
      void client.end().catch(() => {});
    });
    return connected;
  }
}

/** PostgreSQL has no empty list, and no NUL in text. JSON has that escaped, so only a bare name or question loses one. */
function adapted(sql: string, parameters: readonly unknown[]): pg.QueryConfig {
  const text = sql.replaceAll(' not in ()', " <> all ('{}')").replaceAll(' in ()', " = any ('{}')");
  const values = parameters.map((each) => (typeof each === 'string' ? each.replaceAll('\0', '\ufffd') : each));
  return { text, values };
}

/** The statements of `prepared`, which are few, are planned once for each connection. */
const names = new Map<string, string>();

export function kyselyOn(query: Query): Database {
  const client = {
    query: (sql: string, parameters: readonly unknown[]) => query(adapted(sql, parameters)),
    release() {},
  };
  // Kysely's type has an overload for cursors, which the hub does not use.
  const pool = { connect: async () => client, end: async () => {} } as unknown as PostgresPool;
  const db: Database = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return withShortcut(db, async (sql, parameters): Promise<QueryResult<unknown>> => {
    if (!names.has(sql)) names.set(sql, `aip${names.size}`);
    const { rows, rowCount } = await query({ ...adapted(sql, parameters), name: names.get(sql) });
    return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
  });
}
