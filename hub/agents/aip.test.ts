import { once } from 'node:events';
import { expect, it } from 'vitest';
import { servedAgent } from '../../sim/testing/agents.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { serveHttp } from '../../sim/testing/model.ts';
import { until } from '../../sim/testing/scratch.ts';

const ask = (hub, prompt = 'hi') => hub.api('POST /invoke', { agent: 'far', prompt, session: 'default' });

it("gives an SDK agent its key, the session's context and the news of a cancel", async () => {
  const calls = [];
  async function* handler(given) {
    calls.push(given);
    yield 'Thinking';
    await once(given.signal, 'abort');
  }
  const served = await servedAgent(handler, { apiKey: 'sesame' });
  const hub = await testHub({ agents: { far: { ...served.agent, apiKey: 'sesame' }, keyless: served.agent } });
  expect((await hub.api('POST /invoke', { agent: 'keyless', prompt: 'hi' })).error.message).toMatch(
    /401.*needs its key/,
  );

  await hub.must('POST /blocks', { sessionId: 'default', type: 'note', content: 'The key is in the shed' });
  const phone = await (await hub.device({ agents: ['far'] })).connect();
  await phone.send({ type: 'invoke', id: 'a', prompt: 'Where?' }).find(({ content }) => content === 'Thinking');
  expect(calls[0]).toMatchObject({
    prompt: 'Where?',
    conversation: 'sess_default',
    context: [{ content: 'The key is in the shed' }],
  });
  phone.send({ type: 'cancel', id: 'a' });
  await until(() => calls[0].signal.aborted);
});

it('passes on what an SDK agent throws after it has begun', async () => {
  const served = await servedAgent(async function* () {
    yield 'Half';
    throw new Error('The oven is cold');
  });
  expect((await ask(await testHub({ agents: { far: served.agent } }))).error.message).toContain('The oven is cold');
});

it('uses an agent of another hub', async () => {
  const other = await testHub();
  const far = {
    type: 'aip',
    url: other.addresses.http,
    apiKey: other.ownerKey,
    agent: 'assistant',
    session: 'default',
  };
  const hub = await testHub({ agents: { far } });
  expect((await ask(hub, 'add to my list')).data).toMatchObject({ output: 'What should I add?', expectsReply: true });
  await ask(hub, 'tea');
  expect((await other.must('POST /invoke', { prompt: 'read my list', session: 'default' })).output).toContain('tea');
});

it('shows anyone the manifest of the hub, but those of its agents only within a grant', async () => {
  const hub = await testHub();
  const manifest = (query, headers = {}) => fetch(`${hub.addresses.http}/.well-known/aip/agent${query}`, { headers });
  expect(await (await manifest('')).json()).toMatchObject({
    aip_version: '0.1.0',
    agent: { manifest_hash: expect.stringMatching(/^sha256:/), invoke: '/.well-known/aip/invoke' },
  });
  expect([
    (await manifest('?agent=echo')).status,
    (await manifest('?agent=echo', { 'x-api-key': hub.ownerKey })).status,
  ]).toEqual([401, 200]);
  expect((await fetch(`${hub.addresses.http}/.well-known/aip/invoke`, { method: 'POST', body: '{}' })).status).toBe(
    401,
  );
});

it.each([
  ['a whole answer', 'application/json', '{"data":{"output":"Whole"}}', { data: { output: 'Whole' } }],
  [
    'only a last event',
    'text/event-stream',
    'event: complete\ndata: {"output":"Last"}\n\n',
    { data: { output: 'Last' } },
  ],
  [
    'a stream with no end',
    'text/event-stream',
    'event: text_delta\ndata: {"content":"Ha"}\n\n',
    { error: { code: 'agent_failed' } },
  ],
])("reads %s from someone else's agent", async (_, type, body, outcome) => {
  const url = await serveHttp(({ method }, response) => {
    if (method === 'GET') response.end('{"agent":{"id":"theirs"}}');
    else response.writeHead(200, { 'content-type': type }).end(body);
  });
  expect(await ask(await testHub({ agents: { far: { type: 'aip', url } } }))).toMatchObject(outcome);
});
