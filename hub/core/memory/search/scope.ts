import { sql } from 'kysely';
import type { BlockType } from '../../../../protocol/records/blocks.ts';
import type { Database } from '../../../base/store/tables.ts';
import { hasAnyTag } from '../sessions/tags.ts';

/**
 * Restricts what a search can return. `sessions` enforces the caller's grant, so it may be `undefined` only for a
 * caller with access to every session.
 */
export interface Scope {
  sessions: string[] | undefined;
  tags?: string[];
  withoutTags?: string[];
  types?: BlockType[];
}

export const hasBlockFilter = ({ tags, withoutTags, types }: Scope) =>
  Boolean(tags?.length || withoutTags?.length || types?.length);

/**
 * Builds a query for the passages in a scope. It excludes passages of deleted blocks that have not been scrubbed yet.
 */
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

/** SQL condition for a query on `passage_terms`: the row's passage is in the scope. */
export function isInScope(db: Database, scope: Scope) {
  const passage = passagesIn(db, scope).select('id').where(sql<boolean>`passages.id = passage_terms.rowid`);
  return scope.sessions || hasBlockFilter(scope) ? sql<boolean>`exists ${passage}` : sql<boolean>`1 = 1`;
}
