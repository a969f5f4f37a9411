import type { Compilable, CompiledQuery, QueryResult } from 'kysely';
import type { Database } from './tables.ts';

type Values = Record<string, string | number | null>;

class Placeholder {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

type DirectExecutor = (sql: string, parameters: unknown[]) => QueryResult<unknown> | Promise<QueryResult<unknown>>;
const directExecutors = new WeakMap<Database, DirectExecutor>();

/** Registers a function that runs `prepared` queries on `db` directly, bypassing Kysely's pool and promise chain. */
export function withDirectExecutor(db: Database, execute: DirectExecutor): Database {
  directExecutors.set(db, execute);
  return db;
}

/**
 * Compiles a query once for each database, and runs it with new values on each call. Use it for the queries that run on
 * every press, which cost more to build than to run. `build` receives placeholders, so it may pass the values to the
 * query builder but must not compute with them.
 */
export function prepared<Params extends Values, Row>(
  build: (db: Database, values: Params) => Compilable<Row>,
): (db: Database, values: Params) => Promise<QueryResult<Row>> {
  const compiledFor = new WeakMap<Database, CompiledQuery<Row>>();
  return async (db, values) => {
    let query = compiledFor.get(db);
    if (!query) {
      const placeholders = Object.fromEntries(Object.keys(values).map((name) => [name, new Placeholder(name)]));
      query = build(db, { ...values, ...placeholders }).compile();
      compiledFor.set(db, query);
    }
    const parameters = query.parameters.map((parameter) =>
      parameter instanceof Placeholder ? values[parameter.name] : parameter,
    );
    const result = directExecutors.get(db)?.(query.sql, parameters) as
      | QueryResult<Row>
      | Promise<QueryResult<Row>>
      | undefined;
    return result ?? db.executeQuery({ ...query, parameters });
  };
}
