import { AIPError } from '../../../../protocol/errors.ts';
import { MIGRATIONS } from '../../store/schema/migrations.ts';
import type { Database } from '../../store/tables.ts';
import { Connection, ConnectionFault, configFor, kyselyOn } from './connection.ts';
import { schemaVersion } from './migrate.ts';
import { cannotOpen, nameOf } from './postgres.ts';

/** Lends the database as it is at this moment. It holds no replica up, and changes nothing. */
export async function withSnapshot<Result>(url: string, use: (db: Database) => Promise<Result>): Promise<Result> {
  const connection = new Connection(configFor(url));
  try {
    await connection.open();
    await connection.query({ text: 'begin isolation level repeatable read read only' });
    const db = kyselyOn(connection.query);
    if ((await schemaVersion(db, MIGRATIONS.length)) === MIGRATIONS.length) return await use(db);
    throw new AIPError('not_found', `${nameOf(url)} has not been used by this version of the hub.`, {
      hint: 'Start the hub once.',
    });
  } catch (error) {
    throw error instanceof ConnectionFault ? cannotOpen(url, error) : error;
  } finally {
    await connection.close();
  }
}
