import { describe, expect, it } from 'vitest';
import { servedAgent } from '../../../sim/testing/agents.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';
import { until } from '../../../sim/testing/scratch.ts';

const ask = (hub, fields = {}) => hub.api('POST /invoke', { agent: 'subject', prompt: 'hi', ...fields });

describe('a manifest', () => {
  it('that changes stops the agent until the owner approves that very change', async () => {
    const first = await servedAgent(() => 'one');
    const hub = await testHub();
    const { manifestHash } = await hub.must('POST /agents', { id: 'subject', ...first.agent });
    expect(manifestHash).toMatch(/^sha256:[0-9a-f]{64}$/);
    await first.close();
    let runs = 0;
    await servedAgent(() => `run ${++runs}`, { port: first.port, capabilities: ['chat', 'payments'] });

    expect((await ask(hub)).error).toMatchObject({
      code: 'forbidden',
      hint: expect.stringContaining('aip agents approve subject'),
    });
    await hub.restart();
    const { status, pending } = await hub.must('GET /agents/subject');
    expect([status, pending.changes]).toEqual(['changed', [{ path: 'agent.capabilities.payments', to: true }]]);
    expect((await hub.api('POST /agents/subject/approve', { manifestHash })).status).toBe(409);
    await hub.must('POST /agents/subject/approve', { manifestHash: pending.manifestHash });
    expect((await ask(hub)).data.output).toBe('run 1');
  });
});

describe('permissions', () => {
  it('decide in which sessions an agent reads and writes', async () => {
    const served = await servedAgent(({ context }) => `${context.length} blocks`);
    const hub = await testHub({ agents: { subject: served.agent } });
    const notes = {};
    for (const id of ['sess_open', 'sess_private']) {
      await hub.must('POST /sessions', { id, name: id });
      notes[id] = (await hub.must('POST /blocks', { sessionId: id, type: 'note', content: 'A note' })).id;
    }
    const only = { scope: ['session:sess_open'] };
    await hub.must('POST /agents/subject/approve', {
      permissions: { 'context:read': only, 'context:write': only, 'agent:invoke': false },
    });
    await hub.restart();

    expect((await ask(hub, { session: 'sess_private' })).data).toMatchObject({ output: '0 blocks', blocksCreated: [] });
    const borrowing = { session: 'sess_private', includeBlocks: [notes.sess_private] };
    expect((await ask(hub, { context: borrowing })).data.output).toBe('0 blocks');
    expect((await ask(hub, { session: 'sess_open' })).data).toMatchObject({
      output: '1 blocks',
      blocksCreated: [expect.any(String)],
    });
  });

  it('can be asked for by a device before it tries', async () => {
    const hub = await testHub({ agents: { deploy: { type: 'echo', sideEffect: 'irreversible' } } });
    const button = await (await hub.device({ agents: ['assistant', 'deploy'] })).connect();
    const { data } = await button.ask({ type: 'call', id: 'p', op: 'permissions' });
    const standingOf = (name) =>
      Object.keys(data).find((key) => data[key].some(({ capability }) => capability === name));
    expect(
      ['agent:assistant', 'agent:deploy', 'agent:echo', 'questions.create', 'devices.approve'].map(standingOf),
    ).toEqual(['available', 'restricted', 'restricted', 'restricted', 'denied']);
    expect((await hub.must('GET /permissions?capability=agent:deploy')).denied).toEqual([
      { capability: 'agent:deploy', reason: 'There is no device to confirm it on.' },
    ]);
  });
});

describe('a failing service', () => {
  async function failingOnce(status, headers, agent = {}) {
    const model = await scriptedModel(({ response, finish }) =>
      model.calls.length > 1 ? finish('Better') : response.writeHead(status, headers).end(),
    );
    const hub = await testHub({ agents: { subject: { ...model.agent, ...agent } } });
    return { model, hub, answer: ask(hub) };
  }

  it.each([
    [429, { 'retry-after': '7' }, {}, 7000],
    [503, { 'retry-after': 'Tue, 05 Mar 2030 14:07:20 GMT' }, {}, 20_000],
    [500, {}, { sideEffect: 'read' }, 500],
  ])('is tried again after a %i with %j, if it is %j', async (status, headers, agent, waitMs) => {
    const { model, hub, answer } = await failingOnce(status, headers, agent);
    await until(() => hub.clock.hasTimerIn(waitMs));
    expect(model.calls).toHaveLength(1);
    hub.clock.advance(waitMs);
    expect((await answer).data.output).toBe('Better');
  });

  it.each([
    ['may have acted', 500, {}, undefined],
    ['asks for too long a wait', 429, { 'retry-after': '3600' }, 3_600_000],
  ])('is not tried again if it %s', async (_, status, headers, retryAfterMs) => {
    const { model, answer } = await failingOnce(status, headers);
    const { error } = await answer;
    expect([error.message, error.retryAfterMs, model.calls.length]).toEqual([
      expect.stringContaining(`answered ${status}`),
      retryAfterMs,
      1,
    ]);
  });

  it('trips a breaker that names the cause, and gets another chance after a rest', async () => {
    let isBroken = true;
    const model = await scriptedModel(({ response, finish }) =>
      isBroken ? response.writeHead(500).end('out of memory') : finish('Back'),
    );
    const hub = await testHub({ agents: { subject: model.agent } });
    for (let tries = 0; tries < 5; tries++) await ask(hub);
    expect((await ask(hub)).error).toMatchObject({
      message: expect.stringMatching(/out of memory.*5 times/),
      retryAfterMs: 30_000,
    });
    expect([model.calls.length, (await hub.must('GET /agents/subject')).status]).toEqual([5, 'failing']);

    isBroken = false;
    hub.clock.advance(30_000);
    expect((await ask(hub)).data.output).toBe('Back');
    expect((await hub.must('GET /agents/subject')).status).toBe('available');
  });
});
