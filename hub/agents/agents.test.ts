import { describe, expect, it } from 'vitest';
import { dialIn, nodeProgram, servedAgent } from '../../sim/testing/agents.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { aimock, homeAssistant, scriptedModel } from '../../sim/testing/model.ts';
import { ainpService, anipService, aopAgent } from '../../sim/testing/services.ts';
import { createAgentTypes } from './types.ts';

const ANSWER = 'Glad to help, in several pieces.';

async function model(type) {
  const { mock, agents } = await aimock();
  mock.onMessage('help', { content: ANSWER });
  return agents[type];
}

const added = (settingsOf) => async (hub, common) =>
  hub.must('POST /agents', { id: 'subject', ...common, ...(await settingsOf()) });

/** For each type, a function that adds an agent named "subject" which answers the prompt "help". */
const AGENTS = {
  assistant: added(() => ({ type: 'assistant' })),
  echo: added(() => ({ type: 'echo' })),
  openai: added(() => model('openai')),
  anthropic: added(() => model('anthropic')),
  aip: added(async () => (await servedAgent(() => ANSWER)).agent),
  'home-assistant': added(async () => {
    const response = { response_type: 'query_answer', speech: { plain: { speech: ANSWER } } };
    return (await homeAssistant(() => ({ response }))).agent;
  }),
  anip: added(async () => (await anipService()).agent),
  ainp: added(async () => (await ainpService()).agent),
  aop: added(async () => (await aopAgent()).agent),
  'dial-in': (hub, { sideEffect = 'write' }) =>
    dialIn(hub, nodeProgram(`console.log('${ANSWER}')`), { id: 'subject', flags: ['--side-effect', sideEffect] }),
};

it('has a contract test for every type of agent', () => {
  expect(Object.keys(AGENTS).sort()).toEqual(Object.keys(createAgentTypes({})).sort());
});

describe.each(Object.keys(AGENTS))('an agent of type %s', (type) => {
  async function setUp(common = {}) {
    const hub = await testHub();
    await AGENTS[type](hub, common);
    return hub;
  }

  it('streams pieces that make up its stored answer, and counts its usage', async () => {
    const hub = await setUp();
    const { text, end } = await (await (await hub.device({ agents: ['subject'] })).connect()).press('a', 'help');
    expect(text).toMatch(/\w/);
    expect(end).toMatchObject({ type: 'complete', output: text });
    expect(end.usage.outputTokens).toBeGreaterThan(0);
    expect(await hub.must('GET /sessions/default/blocks')).toMatchObject([
      { content: [{ content: 'help' }, { content: text }], source: { agent: 'subject' } },
    ]);
  });

  it('answers without a session', async () => {
    expect(await (await setUp()).must('POST /invoke', { agent: 'subject', prompt: 'help' })).toMatchObject({
      output: expect.stringMatching(/\w/),
      session: null,
    });
  });

  it('runs only after a yes if it is irreversible', async () => {
    const hub = await setUp({ sideEffect: 'irreversible' });
    const button = await (await hub.device({ agents: ['subject'] })).connect();
    button.send({ type: 'invoke', id: 'a', prompt: 'help' });
    const question = await button.streamOf('question');
    expect(await button.answer(question.id, 'no')).toMatchObject({ status: 'answered' });
    expect((await button.streamOf('reply')).end).toMatchObject({ code: 'denied' });
    expect(await hub.must('GET /sessions/default/blocks')).toEqual([]);
  });

  it('is there after a restart, until it is removed', async () => {
    const hub = await setUp();
    await hub.restart();
    expect(await hub.must('GET /agents')).toContainEqual(
      expect.objectContaining({ id: 'subject', capabilities: expect.any(Array) }),
    );
    expect((await hub.must('POST /invoke', { agent: 'subject', prompt: 'help' })).output).toMatch(/\w/);
    const { device } = (await hub.must('GET /agents/subject')).settings;
    await hub.must(device ? `POST /devices/${device}/revoke` : 'DELETE /agents/subject');
    expect((await hub.api('POST /invoke', { agent: 'subject', prompt: 'help' })).status).toBe(404);
  });
});

describe('openai', () => {
  const KEY = 'sk-very-secret';

  async function askedOf(behave, agent = {}) {
    const model = await scriptedModel(behave);
    const hub = await testHub({
      env: { MODEL_KEY: `${KEY}\r\n` },
      agents: { model: { ...model.agent, apiKeyEnv: 'MODEL_KEY', ...agent } },
    });
    const answer = await hub.api('POST /invoke', { agent: 'model', prompt: 'hi', session: 'default' });
    expect(JSON.stringify([answer, hub.logged, await hub.must('GET /agents')])).not.toContain(KEY);
    return { ...answer, model, hub };
  }
  const reply =
    (status, type, body) =>
    ({ response }) =>
      response.writeHead(status, { 'content-type': type }).end(body);

  it("sends the key that its variable names, and reports the service's own usage", async () => {
    const { data, model } = await askedOf((call) => {
      call.emit({ choices: [], usage: { prompt_tokens: 70, completion_tokens: 7 } });
      call.finish('Hello');
    });
    expect(model.calls[0].request).toMatchObject({
      url: '/v1/chat/completions',
      headers: { authorization: `Bearer ${KEY}` },
    });
    expect(data).toMatchObject({ output: 'Hello', usage: { inputTokens: 70, outputTokens: 7 } });
  });

  it('takes a whole completion from a service that will not stream', async () => {
    const whole = JSON.stringify({ choices: [{ message: { content: 'Whole' }, finish_reason: 'stop' }] });
    expect((await askedOf(reply(200, 'application/json', whole))).data.output).toBe('Whole');
  });

  it.each([
    [
      'a refused key',
      reply(401, 'application/json', `{"error":{"message":"Bad key ${KEY}"}}`),
      /answered 401: Bad key \[key\]/,
    ],
    ['a web page', reply(200, 'text/html', '<html>'), /in a form/],
    ['a redirect', ({ response }) => response.writeHead(307, { location: '/elsewhere' }).end(), /answered 307/],
    ['a stream that ends early', ({ say, response }) => response.end('', say('Half')), /broke off/],
    [
      'a connection that drops',
      ({ say, response }) => response.write('', () => response.destroy(), say('Half')),
      /broke off/,
    ],
    ['an error within the stream', ({ emit }) => emit({ error: 'out of memory' }), /out of memory/],
    [
      'an answer cut at its token limit',
      ({ emit }) => emit({ choices: [{ delta: { content: 'Ha' }, finish_reason: 'length' }] }),
      /limit of tokens/,
    ],
  ])('turns %s into an error that names the cause, and stores no answer', async (_, behave, message) => {
    const { error, hub } = await askedOf(behave);
    expect(error).toMatchObject({ code: 'agent_failed', message: expect.stringMatching(message) });
    expect(await hub.must('GET /sessions/default/blocks')).toEqual([]);
  });
});

it.each([
  ['a key in the open', { apiKey: 'sk-1' }, /stores no keys/],
  ['a key in place of its name', { apiKeyEnv: 'sk-1' }, /not the key itself/],
  ['a variable that is not set', { apiKeyEnv: 'UNSET' }, /UNSET is not set/],
  ['a password in its address', { url: 'http://me:sk-1@127.0.0.1/v1' }, /must not hold/],
  ['the id of the built-in agent', { id: 'assistant' }, /built in/],
  ['an unknown type', { type: 'psychic' }, /"type" must be one of/],
])('refuses an agent with %s', async (_, fields, message) => {
  const { error } = await (await testHub()).api('POST /agents', {
    id: 'a',
    type: 'openai',
    url: 'http://127.0.0.1/v1',
    model: 'm',
    ...fields,
  });
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('sk-1');
});
