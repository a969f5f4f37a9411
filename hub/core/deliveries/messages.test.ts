// @databases sqlite postgres

import { expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';

it('tells a device that is awake at once, and one that sleeps when it wakes, until it expires', async () => {
  const hub = await testHub();
  const [awake, asleep] = [await (await hub.device()).connect(), await hub.device({ pipe: 'mqtt' })];
  await hub.must('POST /announcements', { text: 'Dinner is ready', expiresIn: 60 });
  await hub.must('POST /announcements', { text: 'The parcel came' });
  expect(await awake.stream()).toMatchObject({ start: { kind: 'announcement' }, text: 'Dinner is ready' });

  await hub.restart();
  hub.clock.advance(60_000);
  const woken = await asleep.connect();
  const { id, text } = await woken.stream();
  expect(text).toBe('The parcel came');
  await woken.send({ type: 'ack', id }).expectSilence();
  await (await asleep.connect()).expectSilence();
});

it('sends a reply to another device too, for a caller that may announce', async () => {
  const hub = await testHub();
  const speaker = await hub.device({ name: 'Speaker', kind: 'kiosk' });
  const press = async (scopes) =>
    (await (await hub.device({ agents: ['echo'], scopes })).connect()).press('a', 'Ding', { deliverTo: ['Speaker'] });
  expect((await press(['invoke'])).end).toMatchObject({ code: 'forbidden', refused: true });
  expect((await press(['invoke', 'announce'])).text).toBe('Ding');
  expect(await (await speaker.connect()).stream()).toMatchObject({
    start: { kind: 'reply', agent: 'echo' },
    text: 'Ding',
  });
});

it('delivers, once, an answer that took twenty minutes while the device slept', async () => {
  const model = await scriptedModel();
  const hub = await testHub({ agents: { coder: { ...model.agent, timeoutMs: 3_600_000 } } });
  const button = await hub.device({ pipe: 'mqtt', agents: ['coder'] });
  const invoke = { type: 'invoke', id: 'a', prompt: 'Did we check that edge case?' };
  const before = await button.connect();
  expect(await before.ask(invoke)).toMatchObject({ type: 'start' });
  before.cut();

  const call = await model.call();
  for (let minute = 0; minute < 20; minute++) hub.clock.advance(60_000);
  call.finish('Yes, in parser.test.ts.');

  const woken = (await button.connect()).send({ ...invoke, ageMs: 20 * 60_000 });
  expect((await woken.stream()).text).toBe('Yes, in parser.test.ts.');
  await woken.send({ type: 'ack', id: 'a' }).expectSilence();
  await (await button.connect()).expectSilence();
  expect(model.calls).toHaveLength(1);
});
