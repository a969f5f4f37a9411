import { type Kysely, sql } from 'kysely';
import { isPostgres } from '../dialect.ts';
import { counter, key, ownedBy, required } from './columns.ts';

async function addCompaction(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  await schema.alterTable('blocks').addColumn('compacted', 'integer', counter).execute();
  await schema.alterTable('blocks').addColumn('compacted_into', 'text').execute();
  for (const index of ['blocks_in_order', 'blocks_pinned']) await schema.dropIndex(index).execute();
  await schema
    .createIndex('blocks_in_order')
    .on('blocks')
    .columns(['session_id', 'compacted', 'seq', 'tokens', 'pinned'])
    .execute();
  await sql`create index blocks_standing on blocks (session_id, compacted, seq, tokens, pinned, compaction_level)
    where pinned + compaction_level > 0`.execute(db);
}

/** Creates the full-text index. The hub tokenises text itself, and stores the terms separated by spaces. */
async function createTermIndex(db: Kysely<unknown>): Promise<void> {
  if (isPostgres(db)) {
    await db.schema
      .createTable('passage_terms')
      .addColumn('rowid', 'bigint', key)
      .addColumn('terms', 'text', required)
      .execute();
    await sql`create index passage_terms_by_term on passage_terms using gin (string_to_array(terms, ' '))`.execute(db);
    return;
  }
  await sql`create virtual table passage_terms using fts5(terms, tokenize = "ascii tokenchars '+#'")`.execute(db);
  // Without this, a deleted term would stay in the index until some later merge.
  await sql`insert into passage_terms (passage_terms, rank) values ('secure-delete', 1)`.execute(db);
}

async function createSearchTables(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  await schema
    .createTable('passages')
    .addColumn('id', 'integer', (column) => key(column).autoIncrement())
    .addColumn('block_seq', 'integer', (column) => column.references('blocks.seq').onDelete('set null'))
    .addColumn('session_id', 'text', required)
    .addColumn('start_at', 'integer', required)
    .addColumn('end_at', 'integer', required)
    .execute();
  await schema.createIndex('passages_by_block').on('passages').column('block_seq').execute();
  await createTermIndex(db);
  await schema
    .createTable('vectors')
    .addColumn('seq', 'integer', (column) => key(column).autoIncrement())
    .addColumn('passage_id', 'integer', (column) => ownedBy('passages.id')(column).unique())
    .addColumn('model', 'text', required)
    .addColumn('vector', 'blob', required)
    .execute();
  await schema.createIndex('vectors_by_model').on('vectors').column('model').execute();
  await schema
    .createTable('progress')
    .addColumn('work', 'text', key)
    .addColumn('done_seq', 'bigint', required)
    .execute();
}

async function createInsightTables({ schema }: Kysely<unknown>): Promise<void> {
  await schema.alterTable('block_tags').addColumn('auto', 'integer', counter).execute();
  await schema.createTable('rules').addColumn('name', 'text', key).addColumn('value', 'text', required).execute();
  await schema
    .createTable('preferences')
    .addColumn('seq', 'integer', key)
    .addColumn('session_id', 'text', (column) => column.references('sessions.id').onDelete('cascade'))
    .addColumn('key', 'text', required)
    .addColumn('value', 'text', required)
    .addColumn('block_id', 'text', (column) => column.references('blocks.id').onDelete('cascade'))
    .addColumn('quote', 'text')
    .addColumn('updated_at', 'bigint', required)
    .execute();
  await schema.createIndex('preferences_by_session').on('preferences').columns(['session_id', 'key']).execute();
  await schema.createIndex('preferences_by_block').on('preferences').column('block_id').execute();
}

export async function createContextTables(db: Kysely<unknown>): Promise<void> {
  await addCompaction(db);
  await createSearchTables(db);
  await createInsightTables(db);
}
