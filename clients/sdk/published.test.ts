// The calls that AIP's own introduction makes of an SDK, with the same arguments.
import { expect, it } from 'vitest';
import { contextHub } from '../../sim/testing/context.ts';

async function published() {
  const rig = await contextHub();
  const hub = rig.owner;
  for (const id of ['code-assistant', 'security-reviewer']) await hub.agents.add({ id, ...rig.model.agent });
  const note = (id, content, tags = []) => ({ id, type: 'note', content, tags });
  const sessions = {
    sess_xyz: [note('blk_abc123', 'We decided on PostgreSQL for its transactions, and not MongoDB.')],
    sess_abc: [note('blk_abc', 'One.'), note('blk_def', 'We chose two.')],
    sess_refactor_q1: [
      note('blk_auth_impl', 'The login is done.'),
      note('blk_jwt_config', 'An old login.', ['deprecated']),
    ],
    sess_main_project: [
      note('blk_auth_discussion', 'The auth bug is in the header.'),
      note('blk_jwt_decision', 'A lifetime of an hour.'),
      note('blk_xss', 'Beware of XSS.'),
    ],
  };
  for (const [id, blocks] of Object.entries(sessions)) await hub.sessions.import({ session: { id }, blocks });
  return { hub, shown: () => JSON.stringify(rig.model.calls.at(-1).body.messages) };
}

it('makes, tags and compacts blocks, and forks a session', async () => {
  const { hub } = await published();
  const block = await hub.blocks.create({
    type: 'file',
    content: { path: '/src/auth.ts', content: '...' },
    tags: ['authentication', 'backend'],
    pinned: true,
  });
  expect(block.metadata.pinned).toBe(true);
  expect((await hub.blocks.tag('blk_abc123', ['security', 'reviewed'])).metadata.tags).toEqual([
    'security',
    'reviewed',
  ]);

  const session = await hub.sessions.get('sess_abc');
  const { summary } = await session.compact({ blocks: ['blk_abc', 'blk_def'], preserveKeyDecisions: true });
  expect(summary.content).toContain('We chose two.');
  const fork = await session.fork({ name: 'Experiment with new approach', includeBlocks: ['summaries', 'pinned'] });
  expect(fork.metrics).toMatchObject({
    totalTokens: summary.metadata.tokenCount,
    tokensRemainingPct: 100,
    compactionCount: 0,
    blockCount: 1,
  });
  expect(await hub.sessions.create({ name: 'Auth Feature - Project X', defaultAgent: 'code-assistant' })).toMatchObject(
    { defaultAgent: 'code-assistant' },
  );
});

it('tags by itself, searches, and learns', async () => {
  const { hub } = await published();
  const { id } = await hub.blocks.create({
    type: 'conversation',
    content: [
      { role: 'user', content: 'How should we handle JWT token expiration?' },
      { role: 'assistant', content: 'I recommend a 15-minute expiration with refresh tokens...' },
    ],
  });
  const results = await hub.search({
    query: 'When did we decide to use PostgreSQL instead of MongoDB?',
    sessions: ['sess_xyz', 'sess_abc'],
    tags: ['database', 'architecture'],
  });
  expect([...results]).toMatchObject([
    { block: 'blk_abc123', score: expect.any(Number), snippet: expect.stringContaining('We decided') },
  ]);
  expect((await hub.blocks.get(id)).metadata.tags).toEqual(
    expect.arrayContaining(['authentication', 'jwt', 'security', 'architecture-decision']),
  );

  await hub.blocks.create({
    type: 'note',
    content: 'User prefers TypeScript, functional style',
    tags: ['preferences'],
    pinned: true,
  });
  expect(await hub.preferences.get()).toEqual({ language: 'TypeScript', coding_style: 'functional style' });
});

it('selects and enriches context', async () => {
  const { hub, shown } = await published();
  await hub.preferences.set('error_handling', 'result types');
  const agent = 'code-assistant';
  await hub.invoke({
    agent,
    prompt: 'Continue the auth implementation',
    context: {
      session: 'sess_refactor_q1',
      includeByTag: ['authentication'],
      excludeByTag: ['deprecated'],
      maxTokens: 50000,
    },
  });
  expect(shown()).toMatch(/^(?!.*old login).*login is done/);

  const fork = await hub.sessions.create({
    name: 'Auth Deep Dive',
    fromSession: 'sess_main_project',
    includeByTag: ['authentication', 'security'],
    includePinned: true,
  });
  expect(fork.metrics.blockCount).toBe(2);

  await hub.invoke({
    agent: 'security-reviewer',
    prompt: 'Review this authentication implementation',
    context: { includeBlocks: ['blk_auth_impl', 'blk_jwt_config'], includeByTag: ['security'] },
  });
  expect(shown()).toMatch(/login is done.*old login.*XSS/);

  await hub.invoke({
    agent,
    prompt: 'Fix the auth bug',
    enrichment: 'auto',
    enrichmentConfig: { maxTokens: 5000, includePreferences: true, recencyBias: 0.7 },
  });
  expect(shown()).toMatch(/result types.*in the header/);

  await hub.invoke({
    agent,
    prompt: 'Fix the auth bug',
    enrichment: 'manual',
    enrichmentConfig: {
      includeContext: ['blk_auth_discussion', 'blk_jwt_decision'],
      includePreferences: ['coding_style', 'error_handling'],
    },
  });
  expect(shown()).toMatch(/result types.*in the header.*an hour/);
});
