import type { Compilable, CompiledQuery, QueryResult } from 'kysely';
import type { Database } from './tables.ts';

type Values = Record<string, string | number | null>;

class Placeholder {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

type Shortcut = (sql: string, parameters: unknown[]) => QueryResult<unknown> | Promise<QueryResult<unknown>>;
const shortcuts = new WeakMap<Database, Shortcut>();

/** Gives prepared queries a way to the database that skips Kysely's pool and its chain of promises. */
export function withShortcut(db: Database, shortcut: Shortcut): Database {
  shortcuts.set(db, shortcut);
  return db;
}

/**
 * For the queries of every press, which cost more to build than to run: the query is built once, and given new values
 * each time. `build` sees placeholders, so it may pass the values on but not compute with them.
 */
export function prepared<Given extends Values, Row>(
  build: (db: Database, values: Given) => Compilable<Row>,
): (db: Database, values: Given) => Promise<QueryResult<Row>> {
  const compiledFor = new WeakMap<Database, CompiledQuery<Row>>();
  return async (db, values) => {
    let query = compiledFor.get(db);
    if (!query) {
      const placeholders = Object.fromEntries(Object.keys(values).map((name) => [name, new Placeholder(name)]));
      query = build(db, { ...values, ...placeholders }).compile();
      compiledFor.set(db, query);
    }
    const parameters = query.parameters.map((each) => (each instanceof Placeholder ? values[each.name] : each));
    const result = shortcuts.get(db)?.(query.sql, parameters) as
      | QueryResult<Row>
      | Promise<QueryResult<Row>>
      | undefined;
    return result ?? db.executeQuery({ ...query, parameters });
  };
}
