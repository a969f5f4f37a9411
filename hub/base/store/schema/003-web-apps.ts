import type { Kysely } from 'kysely';
import { key, ownedBy, required } from './columns.ts';

/** Adds storage for the companion and the dashboard: push subscriptions, usage, and the stages of an invocation. */
export async function createWebAppTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema.alterTable('invocations').addColumn('stages', 'text').execute();
  await schema
    .createTable('hub_keys')
    .addColumn('purpose', 'text', key)
    .addColumn('secret', 'text', required)
    .execute();
  await schema
    .createTable('push_targets')
    .addColumn('caller_id', 'text', (column) => ownedBy('callers.id')(column).primaryKey())
    .addColumn('subscription', 'text', required)
    .execute();
  await schema
    .createTable('usage')
    .addColumn('hour', 'bigint', required)
    .addColumn('caller_id', 'text', required)
    .addColumn('agent_id', 'text', required)
    .addColumn('session_id', 'text', required)
    .addColumn('invocations', 'integer', required)
    .addColumn('failed', 'integer', required)
    .addColumn('input_tokens', 'bigint', required)
    .addColumn('output_tokens', 'bigint', required)
    .addPrimaryKeyConstraint('usage_key', ['hour', 'caller_id', 'agent_id', 'session_id'])
    .execute();
}
