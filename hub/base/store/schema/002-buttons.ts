import type { Kysely } from 'kysely';
import { key, ownedBy, required } from './columns.ts';

export async function createButtonTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('buttons')
    .addColumn('id', 'text', (column) => ownedBy('callers.id')(column).primaryKey())
    .addColumn('settings', 'text', required)
    .addColumn('state', 'text')
    .execute();
  await schema
    .createTable('broker_logins')
    .addColumn('username', 'text', key)
    .addColumn('secret_hash', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
}
