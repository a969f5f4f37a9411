// Each file in released/ is a database that a released hub wrote.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { FakeClock } from '../../sim/testing/clock.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { scratch } from '../../sim/testing/scratch.ts';

const RELEASED = join(import.meta.dirname, 'released');

function rowsIn(file) {
  const db = new Sqlite(file, { readonly: true });
  const tables = db.prepare("select name from sqlite_schema where type = 'table' and name != 'callers'").pluck().all();
  const rows = Object.fromEntries(tables.map((table) => [table, db.prepare(`select * from "${table}"`).all()]));
  db.close();
  return rows;
}

it.each(readdirSync(RELEASED))('opens %s whole, and carries on from it', async (dump) => {
  const data = scratch();
  const file = join(data, 'hub.db');
  new Sqlite(file).exec(readFileSync(join(RELEASED, dump), 'utf8')).close();
  const before = rowsIn(file);
  const hub = await testHub({ data, clock: new FakeClock('2026-12-21T11:00:00Z') });
  expect(rowsIn(file)).toMatchObject(before);

  const ask = async (prompt, fields = {}) =>
    (await hub.must('POST /invoke', { prompt, session: 'default', ...fields })).output;
  expect(await hub.must('GET /devices')).toMatchObject([{ name: 'Kitchen', status: 'active', tier: 'key' }]);
  expect(await ask("What's on my shopping list?")).toContain('milk');
  expect(await ask('What timers do I have?')).toContain('20 hour');
  expect(await hub.must('GET /invocations/first')).toMatchObject({ output: 'Hello 世界', agent: 'test' });
  expect(await hub.must('GET /sessions/sess_work/blocks?tag=database')).toMatchObject([{ metadata: { pinned: true } }]);
});
