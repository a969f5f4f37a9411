// @databases sqlite postgres

import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { hubProcess } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';
import { until } from '../../../sim/testing/scratch.ts';

const DAY_MS = 86_400_000;
const invoke = (id, agent, fields = {}) => ({ type: 'invoke', id, prompt: id, agent, ...fields });

async function setUp(agent = {}, settings = {}) {
  const model = await scriptedModel();
  const hub = await testHub({ agents: { model: { ...model.agent, ...agent } }, ...settings });
  const device = await hub.device({ agents: '*', sessions: '*' });
  return { hub, model, device, link: await device.connect() };
}

/** The ending of each of the next streams, by id. */
async function endings(link, count) {
  const byId = {};
  while (Object.keys(byId).length < count) {
    const { end } = await link.stream();
    byId[end.id] = end.output ?? end.code;
  }
  return byId;
}

it('runs one agent in one session in order, each press seeing the one before; other sessions do not wait', async () => {
  const { hub, model, link } = await setUp();
  const session = (await hub.must('POST /sessions', { name: 'Other' })).id;
  for (const frame of [invoke('first', 'model'), invoke('second', 'model'), invoke('elsewhere', 'model', { session })])
    await link.ask(frame);
  expect([(await model.call(0)).prompt, (await model.call(1)).prompt].sort()).toEqual(['elsewhere', 'first']);

  model.calls.find(({ prompt }) => prompt === 'first').finish('one');
  expect((await model.call(2)).body.messages.map(({ content }) => content)).toEqual(['first', 'one', 'second']);
});

it('cancels a press that waits its turn without running it, or letting the next one jump the queue', async () => {
  const { model, link } = await setUp();
  for (const id of ['first', 'second', 'third']) await link.ask(invoke(id, 'model'));
  expect(await link.ask({ type: 'cancel', id: 'second' })).toMatchObject({ id: 'second', code: 'cancelled' });
  (await model.call(0)).finish('one');
  expect((await model.call(1)).body.messages.map(({ content }) => content)).toEqual(['first', 'one', 'third']);
});

it('times an agent out, stores that ending, and stores no exchange', async () => {
  const { hub, model, link } = await setUp({ timeoutMs: 5000 });
  await link.ask(invoke('a', 'model'));
  const call = await model.call();
  hub.clock.advance(5000);
  expect(await link.next()).toMatchObject({ code: 'agent_timeout', retry: false });
  await call.hungUp;
  link.send({ type: 'ack', id: 'a' }, invoke('a', 'model'));
  expect(await endings(link, 1)).toEqual({ a: 'agent_timeout' });
  expect([model.calls.length, await hub.must('GET /sessions/default/blocks')]).toEqual([1, []]);
});

it("ends a revoked device's running and waiting presses", async () => {
  const { hub, model, device, link } = await setUp();
  const ids = [];
  for (const id of ['running', 'waiting']) ids.push((await link.ask(invoke(id, 'model'))).invocationId);
  const call = await model.call();
  await hub.must(`POST /devices/${device.id}/revoke`);
  await call.hungUp;
  await hub.restart();
  for (const id of ids)
    expect(await hub.must(`GET /invocations/${id}`)).toMatchObject({ status: 'failed', error: { code: 'revoked' } });
  expect(model.calls).toHaveLength(1);
});

it('ends a press whose session was deleted under it', async () => {
  const { hub, model, link } = await setUp();
  const session = (await hub.must('POST /sessions', { name: 'Doomed' })).id;
  await link.ask(invoke('a', 'model', { session }));
  await hub.must(`DELETE /sessions/${session}`);
  (await model.call()).finish('Too late');
  expect(await endings(link, 1)).toEqual({ a: 'not_found' });
});

it('caps the presses that one caller has unfinished', async () => {
  const { link } = await setUp({}, { limits: { unfinished: 2 } });
  for (const id of ['a', 'b']) await link.ask(invoke(id, 'model'));
  expect(await link.ask(invoke('c', 'model'))).toMatchObject({ code: 'rate_limited', refused: true });
});

it('ends an answer that never stops, and rejoins a character that was split between pieces', async () => {
  const { model, link } = await setUp();
  await link.ask(invoke('a', 'model'));
  const call = await model.call();
  call.say('\ud83d');
  call.say('\ude42');
  expect(await link.next()).toMatchObject({ content: '🙂' });
  call.say('x'.repeat(1_100_000));
  expect(await endings(link, 1)).toEqual({ a: 'too_large' });
});

it('forgets a press after the days it is kept', async () => {
  const hub = await testHub();
  const { id } = await hub.must('POST /invoke', { prompt: 'hi', agent: 'echo' });
  hub.clock.advance(7 * DAY_MS + 3_600_000);
  await until(async () => (await hub.api(`GET /invocations/${id}`)).status === 404);
});

describe('a stop', () => {
  it('lets the agent at work finish, refuses new presses, and keeps those that wait for the next start', async () => {
    const { hub, model, device, link } = await setUp();
    for (const id of ['working', 'waiting']) await link.ask(invoke(id, 'model'));
    const stopped = hub.stopGently();
    expect(await link.ask(invoke('new', 'model'))).toMatchObject({ code: 'unavailable', refused: true, retry: true });
    (await model.call()).finish('Made it');
    expect(await endings(link, 1)).toEqual({ working: 'Made it' });
    await stopped;
    expect(model.calls).toHaveLength(1);

    await hub.start();
    (await model.call(1)).finish('Later');
    expect(await endings(await device.connect(), 2)).toEqual({ working: 'Made it', waiting: 'Later' });
  });

  it('ends a run that outlasts the grace as interrupted', async () => {
    const { hub, model, link } = await setUp();
    await link.ask(invoke('a', 'model'));
    await model.call();
    await hub.stop();
    expect(await endings(link, 1)).toEqual({ a: 'interrupted' });
  });
});

describe('a hub in a process of its own', () => {
  it('after SIGKILL runs what had not begun, repeats only a read agent, and interrupts the rest', async () => {
    const [writer, reader] = [await scriptedModel(), await scriptedModel()];
    const hub = await hubProcess();
    await hub.must('POST /agents', { id: 'writer', ...writer.agent });
    await hub.must('POST /agents', { id: 'reader', ...reader.agent, sideEffect: 'read' });
    const device = await hub.device({ pipe: 'mqtt', agents: '*' });
    const link = await device.connect();
    for (const frame of [invoke('begun', 'writer'), invoke('queued', 'writer'), invoke('reading', 'reader')])
      await link.ask(frame);
    await Promise.all([writer.call(), reader.call()]);

    await hub.kill();
    await hub.start();
    (await writer.call(1)).finish('Ran');
    (await reader.call(1)).finish('Ran again');
    expect(await endings(await device.connect(), 3)).toEqual({
      begun: 'interrupted',
      queued: 'Ran',
      reading: 'Ran again',
    });
    expect(writer.calls.map(({ prompt }) => prompt)).toEqual(['begun', 'queued']);
  });

  it('stops cleanly on SIGTERM, with a link open', async () => {
    const hub = await hubProcess();
    await (await (await hub.device({ pipe: 'mqtt' })).connect()).press('a', 'add milk to my list');
    expect(await hub.kill('SIGTERM')).toBe(0);
    const db = new Sqlite(join(hub.data, 'hub.db'), { readonly: true });
    expect(db.prepare('select item from list_items').pluck().all()).toEqual(['milk']);
    db.close();
  });
});
