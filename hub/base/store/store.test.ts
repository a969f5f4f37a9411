// @databases sqlite postgres

// The contract of `Store`, tested on both databases.
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { scratch } from '../../../sim/testing/scratch.ts';
import { newStorage } from '../../../sim/testing/storage.ts';
import { openPostgres } from '../drivers/postgres/postgres.ts';
import { openSqlite } from '../drivers/sqlite.ts';
import { defineEvent, noteChange, publish, TOPIC_CHANGED } from './events.ts';
import { MIGRATIONS } from './schema/migrations.ts';

const log = { debug() {}, info() {}, warn() {}, error() {} };
const addHub =
  (id, created_at = 0) =>
  (tx) =>
    tx.insertInto('hub').values({ id, created_at }).execute();
const addColumn = (db) => db.schema.alterTable('hub').addColumn('extra', 'text').execute();
const rowsIn = (store) => store.read.selectFrom('hub').selectAll().orderBy('id').execute();
const ids = async (store) => (await rowsIn(store)).map(({ id }) => id);

/** Returns a function that opens one test database, closing the previous store first. */
async function database() {
  const [url, file] = [await newStorage(), join(scratch(), 'hub.db')];
  let store: Awaited<ReturnType<typeof openSqlite>> | undefined;
  onTestFinished(() => store?.close());
  return async (migrations = MIGRATIONS) => {
    await store?.close();
    store = undefined;
    store = await (url
      ? openPostgres({ url, log, migrations, leaseMs: 10_000 })
      : openSqlite({ file, log, migrations }));
    return store;
  };
}
const open = async () => (await database())();

it('undoes a job that throws or breaks a rule, and commits the others of its moment', async () => {
  const store = await open();
  const failing = (tx) => addHub('b')(tx).then(() => Promise.reject(new Error('no')));
  const results = await Promise.allSettled(
    [addHub('a'), failing, addHub('a'), addHub('c')].map((job) => store.write(job)),
  );
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'fulfilled']);
  expect(await ids(store)).toEqual(['a', 'c']);
});

it('shows readers and watchers nothing before the commit', async () => {
  const [store, told] = [await open(), []];
  store.events.subscribe(TOPIC_CHANGED, ({ topic }) => told.push(topic));
  await store.write(async (tx) => {
    await addHub('a')(tx);
    noteChange(tx, 'keys');
    expect([await ids(store), told]).toEqual([[], []]);
  });
  expect([await ids(store), told]).toEqual([['a'], ['keys']]);
});

it('delivers the events of a job after its commit, once, and none of a job that was undone', async () => {
  const [store, added, seen] = [await open(), defineEvent('added'), []];
  store.events.subscribe(added, ({ id }) => seen.push(`everywhere ${id}`));
  store.events.subscribeExclusively(added, ({ id }) => seen.push(`once ${id}`));
  const adding = (id) => async (tx) => {
    publish(tx, added, { id });
    await addHub(id)(tx);
    expect(seen).toEqual([]);
  };
  await Promise.allSettled(['a', 'a', 'b'].map((id) => store.write(adding(id))));
  expect(seen).toEqual(['everywhere a', 'once a', 'everywhere b', 'once b']);

  store.events.dispatch({ events: [{ type: 'added', id: 'c' }], topics: [] }, { isOwnCommit: false });
  expect(seen.slice(4)).toEqual(['everywhere c']);
});

it('gives numbers and text back as they were, sorts by bytes, and takes an empty list', async () => {
  const store = await open();
  const names = ['B', '_', 'a', "it's 世界 🙂"];
  for (const name of names.toReversed()) await store.write(addHub(name, 2 ** 52));
  expect(await rowsIn(store)).toEqual(names.map((id) => ({ id, created_at: 2 ** 52 })));
  const all = store.read.selectFrom('hub').select(({ fn }) => fn.countAll().as('count'));
  expect(await all.where('id', 'in', []).execute()).toEqual([{ count: 0 }]);
  expect(await all.where('id', 'not in', []).execute()).toEqual([{ count: 4 }]);
  await store.write(addHub('a\0b'));
  expect(await ids(store)).toHaveLength(5);
});

it('migrates all or nothing, and refuses a newer database', async () => {
  const reopen = await database();
  await (await reopen()).write(addHub('kept'));
  await expect(reopen([...MIGRATIONS, addColumn, addColumn])).rejects.toThrow(/column/);
  expect(await rowsIn(await reopen())).toEqual([{ id: 'kept', created_at: 0 }]);
  expect(await rowsIn(await reopen([...MIGRATIONS, addColumn]))).toMatchObject([{ id: 'kept', extra: null }]);
  await expect(reopen()).rejects.toThrow(/newer hub/);
});
