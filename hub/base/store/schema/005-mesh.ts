import type { Kysely } from 'kysely';
import { key, required } from './columns.ts';

/** The audit table has no secondary index, so that appending an entry adds only one page write to a press. */
async function createAuditTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('audit')
    .addColumn('seq', 'integer', key)
    .addColumn('at', 'bigint', required)
    .addColumn('kind', 'text', required)
    .addColumn('actor', 'text', required)
    .addColumn('subject', 'text', required)
    .addColumn('details', 'text', required)
    .addColumn('hash', 'text', required)
    .execute();
  await schema
    .createTable('checkpoints')
    .addColumn('last', 'integer', key)
    .addColumn('at', 'bigint', required)
    .addColumn('signed', 'text', required)
    .execute();
  await schema
    .createTable('audit_keys')
    .addColumn('id', 'text', key)
    .addColumn('jwk', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('retired_at', 'bigint')
    .execute();
}

export async function createMeshTables(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  await createAuditTables(db);
  await schema.alterTable('invocations').addColumn('parent_id', 'text').execute();
  await schema
    .alterTable('follow_ups')
    .addColumn('agent_id', 'text', (column) => required(column).defaultTo('assistant'))
    .execute();
  await schema.createTable('trust').addColumn('agent_id', 'text', key).addColumn('rules', 'text', required).execute();
  await schema
    .createTable('spending')
    .addColumn('agent_id', 'text', required)
    .addColumn('currency', 'text', required)
    .addColumn('period', 'text', required)
    .addColumn('millionths', 'bigint', required)
    .addPrimaryKeyConstraint('spending_key', ['agent_id', 'currency'])
    .execute();
}
