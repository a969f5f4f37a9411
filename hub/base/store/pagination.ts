import { AIPError } from '../../../protocol/errors.ts';
import { DEFAULT_PAGE_SIZE, type Page, type PageRequest } from '../../../protocol/records/pages.ts';

/**
 * Fetches one page with keyset pagination, so that concurrent inserts and deletes cause no row to be skipped or
 * repeated.
 *
 * @param fetch Returns up to `count` rows after the position `after`, or from the start if that is undefined.
 */
export async function paginate<Row>(
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageRequest,
  positionOf: (row: Row) => string | number,
  fetch: (count: number, after?: string) => Promise<Row[]> | Row[],
): Promise<Page<Row>> {
  const rows = await fetch(limit + 1, cursor ? readCursor(cursor) : undefined);
  const data = rows.slice(0, limit);
  const last = data.at(-1);
  if (rows.length <= limit || last === undefined) return { data, meta: { hasMore: false } };
  return { data, meta: { hasMore: true, nextCursor: Buffer.from(`@${positionOf(last)}`).toString('base64url') } };
}

/** `paginate` for a table that is ordered by its `seq`. */
export function pageBySequence<Row extends { seq: number }>(
  request: PageRequest,
  fetch: (count: number, after?: number) => Promise<Row[]>,
): Promise<Page<Row>> {
  return paginate(
    request,
    (row) => row.seq,
    (count, after) => {
      if (after !== undefined && !/^\d{1,15}$/.test(after)) throw badCursor();
      return fetch(count, after === undefined ? undefined : Number(after));
    },
  );
}

function readCursor(cursor: string): string {
  const text = Buffer.from(cursor, 'base64url').toString();
  if (!text.startsWith('@')) throw badCursor();
  return text.slice(1);
}

const badCursor = () => new AIPError('bad_request', '"cursor" must be the "nextCursor" of a page of this list.');
