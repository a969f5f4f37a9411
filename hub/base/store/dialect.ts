import { type Kysely, PostgresAdapter } from 'kysely';

/** For the full-text index, which is all that is written once for each database. */
export const isPostgres = <Tables>(db: Kysely<Tables>) => db.getExecutor().adapter instanceof PostgresAdapter;
