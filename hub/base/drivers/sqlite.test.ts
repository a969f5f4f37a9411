import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { expect, it, onTestFinished } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { scratch } from '../../../sim/testing/scratch.ts';
import { MIGRATIONS } from '../store/schema/migrations.ts';
import { openSqlite } from './sqlite.ts';

const log = { debug() {}, info() {}, warn() {}, error() {} };
const addHub = (id) => (tx) => tx.insertInto('hub').values({ id, created_at: 0 }).execute();
const addColumn = (db) => db.schema.alterTable('hub').addColumn('extra', 'text').execute();
const ids = async (store) =>
  (await store.read.selectFrom('hub').select('id').orderBy('id').execute()).map(({ id }) => id);

async function open(file = join(scratch(), 'hub.db'), migrations = MIGRATIONS) {
  const store = await openSqlite({ file, log, migrations });
  onTestFinished(() => store.close());
  return store;
}

async function fileWithOneRow(migrations = MIGRATIONS) {
  const file = join(scratch(), 'hub.db');
  const store = await open(file, migrations);
  await store.write(addHub('kept'));
  await store.close();
  return file;
}

it('commits synchronously', async () => {
  const { rows } = await (await open()).write((tx) => sql`pragma synchronous`.execute(tx));
  expect(rows).toEqual([{ synchronous: 2 }]);
});

it('reports a full disk as passing, and works again once there is room', async () => {
  const store = await open();
  await store.write((tx) => sql`pragma max_page_count = 1`.execute(tx));
  await expect(store.write(addHub('x'.repeat(100_000)))).rejects.toMatchObject({ code: 'unavailable', retry: true });
  await store.write((tx) => sql`pragma max_page_count = 100000`.execute(tx));
  await store.write(addHub('a'));
  expect(await ids(store)).toEqual(['a']);
});

it('backs up before it migrates', async () => {
  const file = await fileWithOneRow();
  const store = await open(file, [...MIGRATIONS, addColumn]);
  expect(await store.read.selectFrom('hub').selectAll().execute()).toMatchObject([{ id: 'kept', extra: null }]);
  expect(await ids(await open(`${file}.v${MIGRATIONS.length}.backup`))).toEqual(['kept']);
});

it("refuses, untouched, a newer database, another program's, and a file that is none", async () => {
  const [foreign, text] = [join(scratch(), 'hub.db'), join(scratch(), 'hub.db')];
  new Sqlite(foreign).exec('create table recipes (name)').close();
  writeFileSync(text, 'Not a database, but long enough to be mistaken for one. '.repeat(10));
  const newer = await fileWithOneRow([...MIGRATIONS, addColumn]);
  for (const [file, message] of [
    [newer, /newer hub/],
    [foreign, /another program/],
    [text, /not a database/],
  ]) {
    const before = readFileSync(file);
    await expect(open(file)).rejects.toThrow(message);
    expect([readFileSync(file).equals(before), existsSync(`${file}-wal`)]).toEqual([true, false]);
  }
});

it('refuses a second hub on one folder', async () => {
  const { data } = await testHub();
  await expect(testHub({ data })).rejects.toThrow(/Another hub is using/);
});
