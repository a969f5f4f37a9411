// @databases sqlite postgres

import { describe, expect, it, onTestFinished } from 'vitest';
import { AIPHub } from '../../../clients/sdk/node.ts';
import { servedAgent } from '../../../sim/testing/agents.ts';
import { hubProcess } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { aimock, scriptedModel } from '../../../sim/testing/model.ts';

/** Agents whose prompt is a delegation as JSON, which they pass on. Otherwise they answer with what they were shown. */
async function rig(hub?) {
  hub ??= await testHub();
  const relay = await servedAgent(async ({ prompt, context, delegate }) =>
    prompt.startsWith('{')
      ? (await delegate(JSON.parse(prompt))).output
      : `saw ${context.map(({ content }) => content)}`,
  );
  for (const id of 'abcd') {
    await hub.must('POST /agents', { id, ...relay.agent });
    await hub.must(`PATCH /mesh/trust/${id}`, { canDelegateTo: ['*'] });
  }
  const note = async (content, sessionId = 'default', pinned = false) =>
    (await hub.must('POST /blocks', { sessionId, type: 'note', content, pinned })).id;
  async function via(task, { key = hub.ownerKey, ...fields } = {}) {
    const { data, error } = await hub.api(
      'POST /invoke',
      { agent: 'a', session: 'default', prompt: JSON.stringify(task), ...fields },
      { key },
    );
    return data?.output ?? error.message;
  }
  return { hub, note, via };
}
const to = (toAgent, inner = 'look', more = {}) => ({
  toAgent,
  prompt: typeof inner === 'string' ? inner : JSON.stringify(inner),
  ...more,
});
const FURTHER = { permissions: { further_delegation: true } };

it('runs the mesh examples of AIP’s introduction as they are written', async () => {
  const real = await testHub();
  const hub = new AIPHub({ endpoint: real.addresses.http, apiKey: real.ownerKey });
  onTestFinished(() => hub.close());
  const analyst = await servedAgent(({ context }) => `Trends in ${context.map(({ id }) => id)}`, {
    domains: ['data_analysis'],
    capabilities: ['sql_execution', 'visualization', 'chat', 'statistics'],
  });
  for (const id of ['data-analyst', 'data-analyst-agent']) await hub.agents.add({ id, ...analyst.agent });
  for (const id of ['orchestrator', 'code-assistant']) await hub.agents.add({ id, type: 'echo' });
  await hub.sessions.import({
    session: { id: 'sess_xyz' },
    blocks: [{ id: 'blk_data123', type: 'note', content: '1, 2' }],
  });

  const agents = await hub.discover({
    domain: 'data_analysis',
    capabilitiesRequired: ['sql_execution', 'visualization'],
  });
  expect(agents).toMatchObject([{ id: 'data-analyst', matchScore: 0.95 }, { id: 'data-analyst-agent' }]);

  const trust = {
    agent: 'orchestrator',
    canDelegateTo: ['code-agent', 'research-agent', 'data-agent'],
    canReceiveFrom: ['user-facing-agent'],
    maxDelegationDepth: 2,
  };
  expect(await hub.mesh.configureTrust(trust)).toMatchObject(trust);

  await hub.mesh.configureTrust({ agent: 'code-assistant', canDelegateTo: ['data-analyst-agent'] });
  const agentA = await hub.agents.get('code-assistant');
  const delegate = () =>
    agentA.delegate({
      toAgent: 'data-analyst-agent',
      contextBlocks: ['blk_data123'],
      prompt: 'Analyze this dataset and visualize trends',
      permissions: { 'context:read': ['blk_data123'], 'context:write': false, further_delegation: false },
    });
  expect((await delegate()).output).toBe('Trends in blk_data123');

  await hub.agents.approve('code-assistant', {
    permissions: {
      'context:read': { scope: ['session:sess_xyz'] },
      'context:write': { scope: ['session:sess_xyz'] },
      'agent:invoke': false,
    },
  });
  await expect(delegate()).rejects.toThrow('lacks "agent:invoke"');
});

describe('a delegate', () => {
  it('sees only the blocks it was given, and cannot pass on another', async () => {
    const { note, via } = await rig();
    const [given, secret] = [await note('given'), await note('secret', 'default', true)];
    expect(await via(to('b'))).toBe('saw ');
    expect(await via(to('b', 'look', { contextBlocks: [given] }))).toBe('saw given');
    expect(
      await via(to('b', 'look', { contextBlocks: [given, secret], permissions: { 'context:read': [given] } })),
    ).toBe('saw given');
    expect(await via(to('b', 'look', { contextBlocks: [given], permissions: { 'context:read': false } }))).toBe('saw ');
    const onward = (id) =>
      via(to('b', to('c', 'look', { contextBlocks: [id] }), { contextBlocks: [given], ...FURTHER }));
    expect(await onward(given)).toBe('saw given');
    expect(await onward(secret)).toContain(`b cannot pass on ${secret}`);
  });

  it('cannot look into a session by the assistant, even where it may write', async () => {
    const { hub, note, via } = await rig();
    await note('We decided that the safe is behind the painting.');
    await hub.must('POST /invoke', { session: 'default', prompt: 'add pearls to my shopping list' });
    for (const prompt of [
      'what did we decide about the safe',
      'read my notes',
      'read my shopping list',
      'what did I say last',
    ]) {
      expect(await via(to('assistant', prompt, { permissions: { 'context:write': true } }))).not.toMatch(
        /painting|pearls/,
      );
    }
  });

  it('writes only with leave, which only one who has it can give', async () => {
    const { hub, via } = await rig();
    const writers = async () => (await hub.must('GET /sessions/default/blocks')).map(({ source }) => source.agent);
    const write = { permissions: { 'context:write': true } };
    await via(to('b'));
    expect(await writers()).toEqual(['a']);
    await via(to('b', 'look', write));
    expect(await writers()).toEqual(['a', 'b', 'a']);
    expect(await via(to('b', to('c', 'look', write), FURTHER))).toContain('b cannot pass on "context:write"');
  });

  it('delegates further only with leave, not too deep, and not in a circle', async () => {
    const { hub, via } = await rig();
    expect(await via(to('b', to('c')))).toContain('no leave to delegate further');
    expect(await via(to('b', to('a'), FURTHER))).toContain('circle: a → b → a');
    expect(await via(to('a'))).toContain('circle: a → a');
    const deep = to('b', to('c', to('d'), FURTHER), FURTHER);
    expect(await via(deep)).toContain('below a may go 2 deep');
    await hub.must('PATCH /mesh/trust/a', { maxDelegationDepth: 3 });
    expect(await via(deep)).toBe('saw ');
    await hub.must('PATCH /mesh/trust/b', { maxDelegationDepth: 1 });
    expect(await via(deep)).toContain('below b may go 1 deep');
  });

  it('asks the person on the device that began it all', async () => {
    const { hub } = await rig();
    await hub.must('POST /agents', { id: 'deploy', type: 'echo', sideEffect: 'irreversible' });
    const button = await (await hub.device({ agents: ['a', 'deploy'] })).connect();
    const question = await button
      .send({ type: 'invoke', id: 'p', prompt: JSON.stringify(to('deploy', 'now')) })
      .streamOf('question');
    await button.answer(question.id, 'yes');
    const { text, start } = await button.streamOf('reply');
    expect([text, question.start.invocationId]).toEqual(['now', start.invocationId]);
  });
});

it("keeps to both trust lists, the caller's grant and a rate, and logs each try", async () => {
  const { hub, note, via } = await rig();
  await hub.must('PATCH /mesh/trust/a', { canDelegateTo: ['b', 'c'], delegationsPerMinute: 2 });
  await hub.must('PATCH /mesh/trust/c', { canReceiveFrom: ['b'] });
  expect(await via(to('d'))).toContain('a is not trusted to delegate to d');
  expect(await via(to('c'))).toContain('c takes no work from a');
  const elsewhere = await note('private', (await hub.must('POST /sessions', { name: 'Other' })).id);
  const keyFor = async (agents) => (await hub.must('POST /keys', { name: 'k', sessions: ['default'], agents })).key;
  expect(await via(to('b'), { key: await keyFor(['a']) })).toContain("outside the caller's grant");
  expect(await via(to('b', 'look', { contextBlocks: [elsewhere] }), { key: await keyFor(['*']) })).toContain(
    'cannot pass on',
  );
  expect([await via(to('b')), await via(to('b')), await via(to('b'))]).toEqual([
    'saw ',
    'saw ',
    expect.stringContaining('2 times a minute'),
  ]);
  hub.clock.advance(60_000);
  expect(await via(to('b'))).toBe('saw ');
  const log = (await hub.must('GET /audit?kind=delegation')).reverse();
  expect(log.map(({ details }) => (details.refused ? 'no' : details.to)).join()).toBe('no,no,no,no,b,b,no,b');
});

it('cancels children with their parent', async () => {
  const { hub, via } = await rig();
  const slow = await scriptedModel();
  await hub.must('POST /agents', { id: 'slow', ...slow.agent });
  const asked = via(to('b', to('slow'), FURTHER), { id: 'root' });
  const { hungUp } = await slow.call();
  await hub.must('POST /invocations/root/cancel');
  await Promise.all([asked, hungUp]);
  await expect
    .poll(async () => (await hub.must('GET /invocations')).map(({ error }) => error?.code))
    .toEqual(Array(3).fill('cancelled'));
});

it('runs neither parent nor child again after a crash, even if both only read', async () => {
  const [hub, slow] = await Promise.all([hubProcess(), scriptedModel()]);
  const parent = await servedAgent(async ({ delegate }) => (await delegate(to('slow'))).output);
  await hub.must('POST /agents', { id: 'slow', ...slow.agent, sideEffect: 'read' });
  await hub.must('POST /agents', { id: 'a', ...parent.agent, sideEffect: 'read' });
  await hub.aip(['mesh', 'trust', 'a', '--to', 'slow']);
  hub.api('POST /invoke', { agent: 'a', prompt: 'go' }).catch(() => {});
  await slow.call();
  await hub.kill();
  await hub.start();
  expect(await hub.must('GET /audit?kind=invocation')).toMatchObject(
    Array(2).fill({ details: { outcome: 'interrupted' } }),
  );
  expect(slow.calls).toHaveLength(1);
  expect((await hub.aip(['mesh', 'log'])).stdout).toMatch(/a +slow +allowed/);
});

it('gives a model a tool for the agents that it may delegate to', async () => {
  const { mock, agents } = await aimock();
  mock.on({ hasToolResult: true }, ({ messages }) => ({ content: `It said: ${messages.at(-1).content}` }));
  mock.on({ userMessage: 'go' }, { toolCalls: [{ name: 'delegate', arguments: '{"agent":"echo","prompt":"ping"}' }] });
  const hub = await testHub({ agents: { model: agents.openai } });
  const ask = async () => (await hub.must('POST /invoke', { agent: 'model', prompt: 'go' })).output;
  expect(await ask()).toBe('It said: There is no tool delegate.');
  await hub.must('PATCH /mesh/trust/model', { canDelegateTo: ['echo'] });
  expect(await ask()).toBe('It said: ping');
});

const EXPERTS = {
  cook: { type: 'echo', description: 'Recipes and cooking', domains: ['kitchen'], capabilities: ['recipes'] },
  coder: { type: 'echo', description: 'Fixes bugs in code, also for kitchen gadgets' },
};

it('scores agents, and shows each caller only those that it may see', async () => {
  const hub = await testHub({ agents: EXPERTS });
  const { key } = await hub.must('POST /keys', { name: 'k', agents: ['coder'] });
  const found = async (wanted, as?) =>
    (await hub.api('POST /discover', wanted, as)).data.agents.map((each) => `${each.id} ${each.matchScore}`);
  expect(await found({ domain: 'Kitchen' })).toEqual(['cook 1', 'coder 0.7']);
  expect(await found({ capabilitiesRequired: ['recipes', 'flying'] })).toEqual([]);
  expect(await found({ domain: 'kitchen' }, { key })).toEqual(['coder 0.7']);
  await hub.must('PATCH /mesh/trust/cook', { visibility: 'public' });
  await hub.must('PATCH /mesh/trust/coder', { visibility: 'hidden' });
  expect(await found({ domain: 'kitchen' }, { key })).toEqual(['cook 1']);
  expect((await hub.api('POST /invoke', { agent: 'cook', prompt: 'hi' }, { key })).status).toBe(403);
});

describe('auto', () => {
  async function autoButton(agents = ['auto', 'assistant', 'cook', 'coder']) {
    const hub = await testHub({ agents: EXPERTS });
    return { hub, button: await (await hub.device({ agents })).connect() };
  }

  it.each([
    ['Add milk to my shopping list', 'assistant'],
    ['A recipe for soup, please', 'cook'],
    ['There is a bug in my code', 'coder'],
    ['Ask cook about the bug in my code', 'cook'],
    ['coder: what time is it', 'coder'],
  ])('gives "%s" to %s', async (prompt, agent) => {
    expect((await (await autoButton()).button.press('a', prompt)).start.agent).toBe(agent);
  });

  it('stays with an agent that has asked back, and within the grant', async () => {
    const { button } = await autoButton(['auto', 'assistant', 'coder']);
    await button.press('a', 'take a note');
    expect((await button.press('b', 'the bug is in the code')).text).toMatch(/^Noted/);
    expect((await button.press('c', 'Ask cook for a recipe')).start.agent).toBe('coder');
  });

  it('asks when it is unsure, and stores the exchange once', async () => {
    const { hub, button } = await autoButton();
    const question = await button.send({ type: 'invoke', id: 'a', prompt: 'Surprise me' }).streamOf('question');
    expect(question.end.options.map(({ id }) => id)).toEqual(['coder', 'cook']);
    await button.answer(question.id, 'cook');
    expect((await button.streamOf('reply')).text).toBe('Surprise me');
    expect(await hub.must('GET /sessions/default/blocks')).toMatchObject([{ source: { agent: 'cook' } }]);
    expect((await hub.api('POST /invoke', { agent: 'auto', prompt: 'Surprise me' })).error.message).toMatch(
      /Name one: coder, cook, echo/,
    );
  });
});
