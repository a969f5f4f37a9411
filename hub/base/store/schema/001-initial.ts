import { type Kysely, sql } from 'kysely';
import { counter, key, ownedBy, required, unique } from './columns.ts';

async function createAccessTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema.createTable('hub').addColumn('id', 'text', key).addColumn('created_at', 'bigint', required).execute();
  await schema
    .createTable('callers')
    .addColumn('seq', 'integer', key)
    .addColumn('id', 'text', unique)
    .addColumn('kind', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('permissions', 'text', required)
    .addColumn('thumbprint', 'text', (column) => column.unique())
    .addColumn('secret_hash', 'text', (column) => column.unique())
    .addColumn('client_id', 'text')
    .addColumn('created_at', 'bigint', required)
    .addColumn('last_seen_at', 'bigint')
    .addColumn('silence_ms', 'integer')
    .execute();
  await schema
    .createTable('access_tokens')
    .addColumn('secret_hash', 'text', key)
    .addColumn('caller_id', 'text', ownedBy('callers.id'))
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema.createIndex('access_tokens_by_caller').on('access_tokens').column('caller_id').execute();
  await schema
    .createTable('invites')
    .addColumn('secret_hash', 'text', key)
    .addColumn('permissions', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema
    .createTable('pairings')
    .addColumn('user_code', 'text', key)
    .addColumn('status', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('kind', 'text', required)
    .addColumn('address', 'text', required)
    .addColumn('thumbprint', 'text')
    .addColumn('device_code_hash', 'text', (column) => column.unique())
    .addColumn('device_id', 'text')
    .addColumn('redirect_uri', 'text')
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema
    .createTable('oauth_clients')
    .addColumn('id', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('redirect_uris', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema
    .createTable('authorizations')
    .addColumn('ticket_hash', 'text', key)
    .addColumn('user_code', 'text', ownedBy('pairings.user_code'))
    .addColumn('client_id', 'text', ownedBy('oauth_clients.id'))
    .addColumn('challenge', 'text', required)
    .addColumn('state', 'text')
    .addColumn('code_hash', 'text', (column) => column.unique())
    .execute();
}

async function createContextTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('sessions')
    .addColumn('seq', 'integer', key)
    .addColumn('id', 'text', unique)
    .addColumn('name', 'text', required)
    .addColumn('default_agent', 'text')
    .addColumn('total_tokens', 'bigint', counter)
    .addColumn('block_count', 'integer', counter)
    .addColumn('invocation_count', 'integer', counter)
    .addColumn('compaction_count', 'integer', counter)
    .addColumn('created_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .execute();
  await schema
    .createTable('blocks')
    .addColumn('seq', 'integer', key)
    .addColumn('id', 'text', unique)
    .addColumn('session_id', 'text', ownedBy('sessions.id'))
    .addColumn('type', 'text', required)
    .addColumn('tokens', 'integer', required)
    .addColumn('pinned', 'integer', required)
    .addColumn('importance', 'double precision', required)
    .addColumn('compaction_level', 'integer', counter)
    .addColumn('source', 'text')
    .addColumn('created_at', 'bigint', required)
    .addColumn('content', 'text', required)
    .execute();
  await schema.createIndex('blocks_in_order').on('blocks').columns(['session_id', 'seq', 'tokens', 'pinned']).execute();
  await schema
    .createIndex('blocks_pinned')
    .on('blocks')
    .columns(['session_id', 'pinned', 'seq', 'tokens'])
    .where(sql.ref('pinned'), '=', 1)
    .execute();
  for (const [table, owner] of Object.entries({ session_tags: 'sessions.id', block_tags: 'blocks.id' })) {
    await schema
      .createTable(table)
      .addColumn('owner_id', 'text', ownedBy(owner))
      .addColumn('tag', 'text', required)
      .addColumn('position', 'integer', required)
      .addPrimaryKeyConstraint(`${table}_key`, ['owner_id', 'tag'])
      .execute();
    await schema.createIndex(`${table}_by_tag`).on(table).column('tag').execute();
  }
}

async function createAgentTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('agents')
    .addColumn('id', 'text', key)
    .addColumn('settings', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .execute();
  await schema
    .createTable('list_items')
    .addColumn('seq', 'integer', key)
    .addColumn('session_id', 'text', ownedBy('sessions.id'))
    .addColumn('list', 'text', required)
    .addColumn('item', 'text', required)
    .execute();
  await schema.createIndex('list_items_by_list').on('list_items').columns(['session_id', 'list']).execute();
  await schema
    .createTable('follow_ups')
    .addColumn('session_id', 'text', (column) => ownedBy('sessions.id')(column).primaryKey())
    .addColumn('request', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema
    .createTable('approvals')
    .addColumn('agent_id', 'text', key)
    .addColumn('settings_hash', 'text', required)
    .addColumn('manifest', 'text')
    .addColumn('permissions', 'text')
    .addColumn('pending', 'text')
    .execute();
  await schema
    .createTable('conversations')
    .addColumn('session_id', 'text', ownedBy('sessions.id'))
    .addColumn('agent_id', 'text', required)
    .addColumn('remote_id', 'text', required)
    .addPrimaryKeyConstraint('conversations_key', ['session_id', 'agent_id'])
    .execute();
}

async function createInvocationTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('invocations')
    .addColumn('seq', 'integer', key)
    .addColumn('id', 'text', unique)
    .addColumn('caller_id', 'text', required)
    .addColumn('request_id', 'text', required)
    .addColumn('fingerprint', 'text', required)
    .addColumn('agent_id', 'text', required)
    .addColumn('session_id', 'text')
    .addColumn('begun', 'integer', required)
    .addColumn('voiced', 'integer', required)
    .addColumn('transcript', 'text')
    .addColumn('accepted_at', 'bigint', required)
    .addColumn('ended_at', 'bigint')
    .addColumn('request', 'text')
    .addColumn('ending', 'text')
    .addUniqueConstraint('invocations_once', ['caller_id', 'request_id'])
    .execute();
  await schema.createIndex('invocations_by_end').on('invocations').column('ended_at').execute();
  await schema
    .createTable('deliveries')
    // A link uses `seq` as its cursor in this table, so a value must never be reused.
    .addColumn('seq', 'integer', (column) => key(column).autoIncrement())
    .addColumn('caller_id', 'text', required)
    .addColumn('stream_id', 'text', required)
    .addColumn('kind', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .addUniqueConstraint('deliveries_once', ['caller_id', 'stream_id'])
    .execute();
  await schema.createIndex('deliveries_in_order').on('deliveries').columns(['caller_id', 'seq']).execute();
}

async function createMessageTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('messages')
    .addColumn('id', 'text', key)
    .addColumn('expires_at', 'bigint', required)
    .addColumn('start', 'text', required)
    .addColumn('ending', 'text', required)
    .execute();
  await schema
    .createTable('questions')
    .addColumn('id', 'text', key)
    .addColumn('asker_id', 'text', required)
    .addColumn('invocation_id', 'text')
    .addColumn('status', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .addColumn('option', 'text')
    .addColumn('answered_by', 'text')
    .addColumn('options', 'text', required)
    .addColumn('devices', 'text', required)
    .addColumn('text', 'text', required)
    .execute();
  await schema.createIndex('questions_by_expiry').on('questions').columns(['status', 'expires_at']).execute();
  await schema
    .createTable('timers')
    .addColumn('seq', 'integer', key)
    .addColumn('session_id', 'text', ownedBy('sessions.id'))
    .addColumn('caller_id', 'text', required)
    .addColumn('kind', 'text', required)
    .addColumn('label', 'text', required)
    .addColumn('due_at', 'bigint', required)
    .execute();
  await schema.createIndex('timers_by_due').on('timers').column('due_at').execute();
}

export async function createFirstSchema(db: Kysely<unknown>): Promise<void> {
  await createAccessTables(db);
  await createContextTables(db);
  await createAgentTables(db);
  await createInvocationTables(db);
  await createMessageTables(db);
}
