// The entries of the audit log. Each is written in the same transaction as the action that it records, so neither can
// exist without the other.

import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { leafOf, type Sha256 } from '../../../protocol/audit/merkle.ts';
import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import { extended } from '../../../protocol/objects.ts';
import type { AuditEntry, AuditFilter } from '../../../protocol/records/audit.ts';
import type { Page, PageRequest } from '../../../protocol/records/pages.ts';
import { noteChange } from '../../base/store/events.ts';
import { pageBySequence } from '../../base/store/pagination.ts';
import { prepared } from '../../base/store/prepared.ts';
import type { Database, Tables } from '../../base/store/tables.ts';

type Row = Tables['audit'];

/** A query scans this many entries at a time, and then yields so that presses are not blocked. */
const SCAN_WINDOW = 10_000;

/** Who performed an audited action, and when. */
export type AuditStamp = Pick<Row, 'actor' | 'at'>;

/** The actor recorded for actions that the hub takes by itself. */
export const HUB_ACTOR = 'hub';

export const sha256: Sha256 = (data) => hash('sha256', data);

const newest = prepared((db) => db.selectFrom('audit').select(({ fn }) => fn.max('seq').as('seq')));
const insert = prepared((tx, row: Row) => tx.insertInto('audit').values(row));

export const lastEntrySeq = async (db: Database) => (await newest(db, {})).rows[0]?.seq ?? 0;

/**
 * Appends an entry to the audit log. `details` must contain no secret, prompt or reply, because an entry is not deleted
 * with its session.
 */
export async function audit(
  tx: Database,
  { details = {}, ...event }: AuditStamp & Pick<Row, 'kind' | 'subject'> & { details?: object },
): Promise<void> {
  const seq = (await lastEntrySeq(tx)) + 1;
  const leaf = leafOf({ seq, ...event, at: new Date(event.at).toISOString(), details: { ...details } }, sha256);
  await insert(tx, extended(event, { seq, details: JSON.stringify(details), hash: leaf }));
  noteChange(tx, 'audit');
}

/** Tolerates malformed rows, because a row that has been tampered with must still reach the verifier. */
function entryOf({ at, details, ...row }: Row): AuditEntry {
  const parsed = jsonOrNothing(details);
  return { ...row, at: new Date(at).toJSON(), details: isRecord(parsed) ? parsed : { unreadable: details } };
}

export async function entriesBetween(db: Database, first: number, last: number): Promise<AuditEntry[]> {
  const inRange = db.selectFrom('audit').selectAll().where('seq', '>=', first).where('seq', '<=', last);
  return (await inRange.orderBy('seq').execute()).map(entryOf);
}

/** Lists the entries that match the filter, newest first. */
export function listEntries(db: Database, query: AuditFilter & PageRequest): Promise<Page<AuditEntry>> {
  let matching = db.selectFrom('audit').selectAll().orderBy('seq', 'desc');
  for (const column of ['kind', 'actor', 'subject'] as const) {
    if (query[column]) matching = matching.where(column, '=', query[column]);
  }
  if (query.since) matching = matching.where('at', '>=', Date.parse(query.since));
  if (query.until) matching = matching.where('at', '<', Date.parse(query.until));

  return pageBySequence(query, async (count, after = Number.MAX_SAFE_INTEGER) => {
    const found: Row[] = [];
    for (let below = after; found.length < count; await nextTurn()) {
      const older = db.selectFrom('audit').select('seq').where('seq', '<', below).orderBy('seq', 'desc');
      const top = await older.limit(1).executeTakeFirst();
      if (!top) break;
      below = top.seq + 1 - SCAN_WINDOW;
      const window = matching.where('seq', '<=', top.seq).where('seq', '>=', below);
      found.push(...(await window.limit(count - found.length).execute()));
    }
    return found.map(entryOf);
  });
}
