import { sql } from 'kysely';
import type { Database } from '../../../base/store/tables.ts';

type TagTable = 'session_tags' | 'block_tags';

type TagRow = { owner_id: string; tag: string; auto?: 0 | 1 };

/**
 * Loads the tags of the given sessions or blocks. Returns a lookup by id, which lists the tags in their stored order.
 */
export async function tagsOf(db: Database, table: TagTable, ids: string[]): Promise<(id: string) => TagRow[]> {
  const rows: TagRow[] = await db
    .selectFrom(table)
    .selectAll()
    .where('owner_id', 'in', ids)
    .orderBy('position')
    .execute();
  const tags = new Map(ids.map((id): [string, TagRow[]] => [id, []]));
  for (const row of rows) tags.get(row.owner_id)?.push(row);
  return (id) => tags.get(id) ?? [];
}

export const namesOf = (rows: TagRow[]) => rows.map(({ tag }) => tag);

/** Inserts tags for a session or block that has none yet. */
export async function insertTags(tx: Database, table: TagTable, id: string, tags: string[] = []): Promise<void> {
  const rows = [...new Set(tags)].map((tag, position) => ({ owner_id: id, tag, position }));
  if (rows.length > 0) await tx.insertInto(table).values(rows).execute();
}

export async function replaceTags(tx: Database, table: TagTable, id: string, tags: string[]): Promise<void> {
  await tx.deleteFrom(table).where('owner_id', '=', id).execute();
  await insertTags(tx, table, id, tags);
}

/**
 * SQL condition for a query on `blocks`. It costs one index lookup for each block tested, however common the tags are.
 */
export const hasAnyTag = (tags: string[]) =>
  tags.length === 0
    ? sql<boolean>`(1 = 0)`
    : sql<boolean>`exists (select 1 from block_tags where owner_id = blocks.id and tag in (${sql.join(tags)}))`;

/** A subquery for the ids that carry any of the tags. */
export function taggedWith(db: Database, table: TagTable, tags: string[]) {
  return db.selectFrom(table).select('owner_id').where('tag', 'in', tags);
}
