// @databases sqlite postgres

import { expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';
import { utterance } from '../../../sim/testing/sounds.ts';
import { speak, voiceHub } from '../../../sim/testing/voice.ts';

const HOUR_MS = 3_600_000;
const namesOf = ({ stages }) => stages.map(({ name }) => name);

it('counts invocations by hour, device, agent and session, across a restart and past their own end', async () => {
  const model = await scriptedModel(({ response }) => response.writeHead(400).end());
  const hub = await testHub({ agents: { model: model.agent } });
  const button = await (await hub.device({ name: 'Kitchen', agents: ['echo'] })).connect();
  for (const id of ['one', 'two']) await button.press(id, 'Hello there');
  await hub.restart();
  hub.clock.advance(10 * 24 * HOUR_MS);
  await hub.api('POST /invoke', { agent: 'model', prompt: 'Hello' });

  expect(await hub.must('GET /usage?days=30')).toMatchObject({
    hours: [
      { at: '2030-03-05T14:00:00.000Z', invocations: 2, failed: 0, outputTokens: 6 },
      { at: '2030-03-15T14:00:00.000Z', invocations: 1, failed: 1 },
    ],
    devices: [{ name: 'Kitchen', invocations: 2 }, { name: 'admin.key' }],
    agents: [{ id: 'echo' }, { id: 'model', failed: 1 }],
    sessions: [{ name: 'Default', invocations: 2 }],
  });
  expect((await hub.must('GET /usage')).hours).toHaveLength(1);
  expect((await hub.api('GET /usage?days=91')).error.code).toBe('bad_request');
});

it('lists invocations for the owner, newest first, with the stages of a spoken one end to end', async () => {
  const hub = await voiceHub();
  const kiosk = await hub.device({ name: 'Kitchen' });
  const link = await kiosk.connect();
  speak(link.send({ type: 'invoke', id: 'said', listen: { format: 'pcm16', rate: 16_000 } }), 'said', utterance());
  await link.send({ type: 'audio_end', id: 'said' }).stream();
  await hub.must('POST /invoke', { agent: 'echo', prompt: 'long '.repeat(100) });

  const [typed, spoken] = await hub.must('GET /invocations');
  expect(typed.output).toHaveLength(200);
  expect(spoken).toMatchObject({ callerName: 'Kitchen', transcript: 'Add milk to my shopping list.' });
  expect(namesOf(spoken)).toEqual(['speech', 'recognition', 'storing', 'waiting', 'context', 'agent', 'saving']);
  for (const [index, { startMs, ms }] of spoken.stages.slice(0, -1).entries())
    expect(startMs + ms).toBeCloseTo(spoken.stages[index + 1].startMs, 1);
  expect(await hub.must(`GET /invocations?caller=${kiosk.id}`)).toEqual([spoken]);
  expect(await link.ask({ type: 'call', id: 'list', op: 'invocations.list' })).toMatchObject({ code: 'forbidden' });
});

it('shows the stages so far of one that is running, with its tools', async () => {
  const model = await scriptedModel();
  const hub = await testHub({ agents: { model: { ...model.agent, tools: ['assistant'] } } });
  const replied = hub.must('POST /invoke', {
    id: 'slow',
    session: 'default',
    agent: 'model',
    prompt: 'What time is it?',
  });
  const first = await model.call();
  const { name } = first.body.tools.map((tool) => tool.function).find((tool) => /time$/.test(tool.name));
  first.emit({ choices: [{ delta: { tool_calls: [{ index: 0, id: 'a', function: { name, arguments: '{}' } }] } }] });
  first.finish();
  const second = await model.call(1);
  expect((await hub.must('GET /invocations/slow')).stages.slice(-2)).toMatchObject([
    { name: 'agent' },
    { name: 'tool', label: expect.stringContaining('time') },
  ]);
  second.finish('Late');
  await replied;
  expect(namesOf(await hub.must('GET /invocations/slow')).slice(-2)).toEqual(['answer', 'saving']);
});
