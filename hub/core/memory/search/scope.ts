import { sql } from 'kysely';
import type { BlockType } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { hasAnyTag } from '../sessions/tags.ts';

/** What may be found. `sessions` is how a grant is kept to, and is `undefined` only for a caller that has them all. */
export interface Scope {
  sessions: string[] | undefined;
  tags?: string[];
  withoutTags?: string[];
  types?: BlockType[];
}

export const hasBlockFilter = ({ tags, withoutTags, types }: Scope) =>
  Boolean(tags?.length || withoutTags?.length || types?.length);

/** The passages in a scope. Those of deleted blocks, which wait to be scrubbed, are in none. */
export function passagesIn(db: Database, scope: Scope) {
  const { sessions, tags = [], withoutTags = [], types = [] } = scope;
  let blocks = db.selectFrom('blocks').select('seq').where(sql<boolean>`blocks.seq = passages.block_seq`);
  if (tags.length > 0) blocks = blocks.where(hasAnyTag(tags));
  if (withoutTags.length > 0) blocks = blocks.where(({ not }) => not(hasAnyTag(withoutTags)));
  if (types.length > 0) blocks = blocks.where('type', 'in', types);
  let passages = db.selectFrom('passages').where('passages.block_seq', 'is not', null);
  if (sessions) passages = passages.where('passages.session_id', 'in', sessions);
  return hasBlockFilter(scope) ? passages.where(({ exists }) => exists(blocks)) : passages;
}

/** Whether the passage of a row of `passage_terms` is in a scope. */
export function isInScope(db: Database, scope: Scope) {
  const passage = passagesIn(db, scope).select('id').where(sql<boolean>`passages.id = passage_terms.rowid`);
  return scope.sessions || hasBlockFilter(scope) ? sql<boolean>`exists ${passage}` : sql<boolean>`1 = 1`;
}
