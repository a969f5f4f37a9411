// A checkpoint signs the Merkle root of a run of entries, and the hash of the checkpoint before it.
import { pathTo, rootOf } from '../../../protocol/audit/merkle.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { CheckpointClaims, InclusionProof, Stretch } from '../../../protocol/records/audit.ts';
import type { Database } from '../../base/store/tables.ts';
import { entriesBetween, sha256 } from './entries.ts';
import { signClaims } from './keys.ts';

/** Signing this many entries blocks presses for one or two milliseconds. */
const MAX_ENTRIES_PER_CHECKPOINT = 256;
const ENTRIES_PER_PAGE = 1000;

const orderedCheckpoints = (db: Database, order: 'asc' | 'desc') =>
  db.selectFrom('checkpoints').selectAll().orderBy('last', order);
const leavesAfter = (db: Database, after: number, count: number) =>
  db.selectFrom('audit').select(['seq', 'hash']).where('seq', '>', after).orderBy('seq').limit(count).execute();

export const lastCheckpoint = (db: Database) => orderedCheckpoints(db, 'desc').limit(1).executeTakeFirst();

/** Signs the next batch of unsigned entries. Returns `undefined` if there are none. */
export async function addCheckpoint(tx: Database, hub: string, now: number): Promise<CheckpointClaims | undefined> {
  const before = await lastCheckpoint(tx);
  const first = (before?.last ?? 0) + 1;
  const rows = await leavesAfter(tx, first - 1, MAX_ENTRIES_PER_CHECKPOINT);
  const last = rows.at(-1)?.seq;
  if (last === undefined) return undefined;
  const leaves = rows.map(({ hash }) => hash);
  const previous = before ? sha256(before.signed) : null;
  const claims = { hub, first, last, root: rootOf(leaves, sha256), previous, at: new Date(now).toISOString() };
  const signed = await signClaims(tx, claims, now);
  await tx.insertInto('checkpoints').values({ last, at: now, signed }).execute();
  return claims;
}

export async function inclusionProofOf(db: Database, seq: number): Promise<InclusionProof> {
  const covering = await orderedCheckpoints(db, 'asc').where('last', '>=', seq).limit(1).executeTakeFirst();
  const before = await orderedCheckpoints(db, 'desc').where('last', '<', seq).limit(1).executeTakeFirst();
  const entries = covering ? await entriesBetween(db, (before?.last ?? 0) + 1, covering.last) : [];
  const entry = entries.find((each) => each.seq === seq);
  if (!covering || !entry) throw new AIPError('not_found', `The audit log has no entry ${seq}.`);
  const leaves = entries.map(({ hash }) => hash);
  return { entry, path: pathTo(entries.indexOf(entry), leaves, sha256), checkpoint: covering.signed };
}

export async function logPageAfter(db: Database, after = Number.MIN_SAFE_INTEGER): Promise<Stretch> {
  const later = orderedCheckpoints(db, 'asc').where('last', '>', after);
  const pageEnd = (await leavesAfter(db, after, ENTRIES_PER_PAGE)).at(-1)?.seq;
  const first = await later.limit(1).executeTakeFirst();
  const checkpoints = first ? await later.where('last', '<=', Math.max(first.last, pageEnd ?? 0)).execute() : [];
  const next = checkpoints.at(-1)?.last ?? pageEnd;
  return {
    checkpoints: checkpoints.map(({ signed }) => signed),
    entries: next === undefined ? [] : await entriesBetween(db, after + 1, next),
    next,
  };
}

/**
 * Returns the `seq` through which the log can be trimmed, or 0. That is the end of the leading run of checkpoints that
 * were each signed before `time`, or end at or before `position`.
 */
export async function lastExpiredEntry(
  db: Database,
  { time, position }: { time: number; position: number },
): Promise<number> {
  const retained = orderedCheckpoints(db, 'asc').where('at', '>=', time).where('last', '>', position);
  const limit = (await retained.limit(1).executeTakeFirst())?.last ?? Number.MAX_SAFE_INTEGER;
  return (await orderedCheckpoints(db, 'desc').where('last', '<', limit).limit(1).executeTakeFirst())?.last ?? 0;
}

/**
 * Deletes the oldest few checkpoints that end at or before entry `through`, and the entries that they cover. Returns
 * whether it deleted any.
 */
export async function dropOldest(tx: Database, through: number): Promise<boolean> {
  const last = (await orderedCheckpoints(tx, 'asc').where('last', '<=', through).limit(4).execute()).at(-1)?.last;
  if (last === undefined) return false;
  await tx.deleteFrom('audit').where('seq', '<=', last).execute();
  await tx.deleteFrom('checkpoints').where('last', '<=', last).execute();
  return true;
}
