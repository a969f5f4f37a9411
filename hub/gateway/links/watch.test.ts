import { expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { until } from '../../../sim/testing/scratch.ts';

const note = (hub, sessionId) => hub.must('POST /blocks', { sessionId, type: 'note', content: 'Hello' });

/** Returns the topics of the `changed` frames that the link has received since the last call. */
async function topicsOn(hub, link) {
  await link.send({ type: 'ping', id: 'before' });
  const topics = [];
  for (let frame = await link.next(); frame.id !== 'after'; frame = await link.next()) {
    if (frame.type === 'changed') topics.push(frame.topic);
    if (frame.id !== 'before') continue;
    hub.clock.advance(200);
    link.send({ type: 'ping', id: 'after' });
  }
  hub.clock.advance(200);
  return topics;
}

it('tells a watching link of changes within its grant, and no other link of any', async () => {
  const hub = await testHub();
  await hub.must('POST /sessions', { id: 'sess_private', name: 'Private' });
  const [phone, blind] = [await hub.device(), await hub.device({ scopes: ['invoke'] })];
  const links = await Promise.all([phone.connect({ watch: true }), blind.connect({ watch: true }), phone.connect()]);
  await note(hub, 'sess_private');
  await hub.must('POST /keys', { name: 'Script' });
  await hub.must('POST /invoke', { session: 'default', prompt: 'help' });
  expect(await topicsOn(hub, links[0])).toEqual(['session:sess_default']);
  for (const link of links.slice(1)) expect(await topicsOn(hub, link)).toEqual([]);

  await hub.must(`PATCH /devices/${phone.id}`, { sessions: '*' });
  await note(hub, 'sess_private');
  expect(await topicsOn(hub, links[0])).toEqual(expect.arrayContaining(['grant', 'session:sess_private']));
});

it('tells the owner of everything, and of a burst only twice', async () => {
  const hub = await testHub();
  const link = await (await hub.device({ scopes: ['admin'] })).connect({ watch: true });
  await until(async () => (await topicsOn(hub, link)).includes('devices'));
  for (let count = 0; count < 10; count++) await note(hub, 'default');
  expect(await topicsOn(hub, link)).toEqual(['session:sess_default', 'session:sess_default']);

  await hub.must('POST /keys', { name: 'Script' });
  await hub.must('POST /agents', { id: 'other', type: 'echo' });
  await hub.must('POST /prompts', { name: 'Time', prompt: 'What time is it?' });
  await hub.must('POST /invoke', { prompt: 'help' });
  expect(await topicsOn(hub, link)).toEqual(expect.arrayContaining(['keys', 'agents', 'prompts', 'invocations']));
});
