import { AIPError } from '../../../../protocol/errors.ts';
import { MIGRATIONS } from '../../store/schema/migrations.ts';
import type { Database } from '../../store/tables.ts';
import { Connection, ConnectionFault, clientConfig, createKysely } from './connection.ts';
import { schemaVersion } from './migrate.ts';
import { displayNameOf, toOpenError } from './postgres.ts';

/** Passes a read-only, point-in-time snapshot of the database to `use`. The snapshot blocks no replica. */
export async function withSnapshot<Result>(url: string, use: (db: Database) => Promise<Result>): Promise<Result> {
  const connection = new Connection(clientConfig(url));
  try {
    await connection.open();
    await connection.query({ text: 'begin isolation level repeatable read read only' });
    const db = createKysely(connection.query);
    if ((await schemaVersion(db, MIGRATIONS.length)) === MIGRATIONS.length) return await use(db);
    throw new AIPError('not_found', `${displayNameOf(url)} has not been used by this version of the hub.`, {
      hint: 'Start the hub once.',
    });
  } catch (error) {
    throw error instanceof ConnectionFault ? toOpenError(url, error) : error;
  } finally {
    await connection.close();
  }
}
