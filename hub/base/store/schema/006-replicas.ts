import type { Kysely } from 'kysely';
import { key, required, unique } from './columns.ts';

/** Adds the state that replicas share. SQLite gets these tables too, empty, so that both databases have one schema. */
export async function createReplicaTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('replicas')
    .addColumn('seq', 'integer', key)
    .addColumn('id', 'text', unique)
    .addColumn('lease_until', 'bigint', required)
    .execute();
  await schema
    .createTable('used_proofs')
    .addColumn('hash', 'text', key)
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema.alterTable('invocations').addColumn('replica', 'text').execute();
  await schema.alterTable('invocations').addColumn('lane', 'text').execute();
  await schema.alterTable('callers').addColumn('replica', 'text').execute();
}
