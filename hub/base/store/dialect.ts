import { type Kysely, PostgresAdapter } from 'kysely';

/** For the few queries that differ between SQLite and PostgreSQL, chiefly those on the full-text index. */
export const isPostgres = <Tables>(db: Kysely<Tables>) => db.getExecutor().adapter instanceof PostgresAdapter;
