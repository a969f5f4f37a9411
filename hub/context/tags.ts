import type { Database } from '../store/tables.ts';

type TagTable = 'session_tags' | 'block_tags';

/** The tags of each of the given sessions or blocks, in the order they were given. */
export async function tagsOf(db: Database, table: TagTable, ids: string[]): Promise<(id: string) => string[]> {
  const rows = await db.selectFrom(table).selectAll().where('owner_id', 'in', ids).orderBy('position').execute();
  const tags = new Map(ids.map((id): [string, string[]] => [id, []]));
  for (const { owner_id, tag } of rows) tags.get(owner_id)?.push(tag);
  return (id) => tags.get(id) ?? [];
}

/** Tags something that has no tags yet. */
export async function insertTags(tx: Database, table: TagTable, id: string, tags: string[] = []): Promise<void> {
  const rows = [...new Set(tags)].map((tag, position) => ({ owner_id: id, tag, position }));
  if (rows.length > 0) await tx.insertInto(table).values(rows).execute();
}

export async function replaceTags(tx: Database, table: TagTable, id: string, tags: string[]): Promise<void> {
  await tx.deleteFrom(table).where('owner_id', '=', id).execute();
  await insertTags(tx, table, id, tags);
}

/** A subquery for the ids that carry any of the tags. */
export function taggedWith(db: Database, table: TagTable, tags: string[]) {
  return db.selectFrom(table).select('owner_id').where('tag', 'in', tags);
}
