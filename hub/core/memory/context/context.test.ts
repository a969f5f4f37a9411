// @databases sqlite postgres

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { collect } from '../../../../protocol/collect.ts';
import { servedAgent } from '../../../../sim/testing/agents.ts';
import { contextHub } from '../../../../sim/testing/context.ts';
import { scriptedModel } from '../../../../sim/testing/model.ts';
import { until } from '../../../../sim/testing/scratch.ts';
import { countTokens } from '../text/tokens.ts';

const DAY_MS = 86_400_000;
const notes = (count, more = (_index) => ({})) =>
  Array.from({ length: count }, (_, index) => ({
    type: 'note',
    content: `Line ${index} is about the weather and the garden.`,
    ...more(index),
  }));

it('never exceeds a budget, and tells just what the agent was given', async () => {
  const hub = await contextHub();
  const session = await hub.owner.sessions.import([
    ...notes(60, (index) => ({
      content: `weather ${'word '.repeat(index ** 2 % 97)}`,
      tags: [`t${index % 3}`],
      pinned: index % 17 === 0,
    })),
    { type: 'note', content: `I prefer short answers. ${'The weather is long. '.repeat(400)}` },
  ]);
  await session.compact({ keep: 30 });
  let given = [];
  const { agent } = await servedAgent(({ context }) => {
    given = context;
    return 'Seen.';
  });
  await hub.owner.agents.add({ id: 'recorder', ...agent });
  const tags = fc.option(fc.subarray(['t0', 't1', 't2']), { nil: undefined });
  const context = fc.record({
    maxTokens: fc.nat(1500),
    includeByTag: tags,
    excludeByTag: tags,
    includePinned: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(context, fc.constantFrom('none', 'auto'), async (context, enrichment) => {
      const events = await collect(
        await hub.owner.invoke({
          agent: 'recorder',
          prompt: 'weather',
          session: session.id,
          context,
          enrichment,
          saveToSession: false,
          stream: true,
        }),
      );
      const tokenCount = given.reduce((sum, { metadata }) => sum + metadata.tokenCount, 0);
      expect(events.find(({ type }) => type === 'context_assembled')).toMatchObject({
        tokenCount,
        blocksIncluded: given.length,
      });
      expect(tokenCount).toBeLessThanOrEqual(context.maxTokens);
      expect(
        given.flatMap(({ metadata }) => metadata.tags).filter((tag) => context.excludeByTag?.includes(tag)),
      ).toEqual([]);
    }),
    { numRuns: 40 },
  );
});

it('selects by a common tag as by a rare one, across sessions if there is none', async () => {
  const hub = await contextHub();
  const { id } = await hub.owner.sessions.import(
    notes(1200, (index) => ({ tags: [index % 2 ? 'odd' : 'even', ...(index === 7 ? ['seventh'] : [])] })),
  );
  const lines = async (request) => (await hub.shown(request)).text.match(/(?<=Line )\d+/g);
  expect(await lines({ session: id, context: { includeByTag: ['odd'], maxTokens: 60 } })).toEqual([
    '1195',
    '1197',
    '1199',
  ]);
  expect(await lines({ session: id, context: { includeByTag: ['odd'], maxTokens: 100_000 } })).toHaveLength(600);
  expect(await lines({ context: { includeByTag: ['even'], maxTokens: 20 } })).toEqual(['1198']);
  expect(await lines({ context: { includeByTag: ['seventh'] } })).toEqual(['7']);
});

describe('enrichment', () => {
  async function withHistory() {
    const hub = await contextHub();
    await hub.session('old');
    const old = await hub.note('The login bug is in the login token check.', {
      sessionId: 'sess_old',
      tags: ['stale'],
    });
    await hub.note('I prefer tabs. I prefer Python.', { sessionId: 'sess_old' });
    await hub.note(`${'Unrelated filler text. '.repeat(900)}The login limit is five tries.`, { sessionId: 'sess_old' });
    hub.clock.advance(100 * DAY_MS);
    await hub.note('A login page was drawn today, in blue.', { sessionId: 'sess_old' });
    await hub.note('The weather is fine.');
    return {
      ...hub,
      old,
      enriched: async (more, client?) =>
        (await hub.shown({ session: 'default', prompt: 'Fix the login bug', enrichment: 'auto', ...more }, client))
          .text,
    };
  }

  it('adds what fits the prompt and the preferences, to the history', async () => {
    const hub = await withHistory();
    expect(await hub.enriched()).toSatisfy((text) =>
      ['token check', 'formatting: tabs', 'weather is fine'].every((part) => text.includes(part)),
    );
    expect(await hub.enriched({ prompt: 'What is the login limit?' })).toSatisfy(
      (text) => text.includes('five tries') && text.length < 2000,
    );
    expect(await hub.enriched({ context: { excludeByTag: ['stale'] } })).not.toContain('token check');
    expect(await hub.enriched({ enrichmentConfig: { sessions: ['default'] } })).not.toMatch(/login|tabs/);
    expect(
      await hub.enriched({
        enrichment: 'none',
        enrichmentConfig: { includePreferences: true, includeContext: [hub.old.id] },
      }),
    ).not.toMatch(/login|tabs/);
    const manual = await hub.enriched({
      enrichment: 'manual',
      enrichmentConfig: { includeContext: [hub.old.id], includePreferences: ['language'] },
    });
    expect([/token check/, /Python/, /tabs|blue/].map((pattern) => pattern.test(manual))).toEqual([true, true, false]);
  });

  it('prefers the recent as far as it is told to', async () => {
    const hub = await withHistory();
    const best = (recencyBias) =>
      hub.enriched({ prompt: 'login', enrichmentConfig: { recencyBias, maxTokens: 30, includePreferences: false } });
    const [relevant, recent] = [await best(0), await best(1)];
    expect(relevant).toContain('token check');
    expect(recent).toContain('in blue');
    expect(countTokens(recent)).toBeLessThan(50);
  });

  it('shows nothing from beyond the caller’s grant, or the agent’s permission', async () => {
    const hub = await withHistory();
    const narrow = await hub.keyFor({ sessions: ['sess_default'] });
    expect(await hub.enriched({}, narrow)).not.toMatch(/login|tabs/);
    expect((await hub.shown({ context: { includeByTag: ['stale'] } }, narrow)).text).toBe('');
    expect([await hub.snippets('login', {}, narrow), await narrow.preferences.get()]).toEqual([[], {}]);
    const elsewhere = [
      () => hub.enriched({ enrichmentConfig: { sessions: ['sess_old'] } }, narrow),
      () => narrow.search({ query: 'login', sessions: ['sess_old'] }),
      () => narrow.preferences.set('language', 'Perl', { session: 'sess_old' }),
      () => narrow.sessions.export('sess_old'),
      () => narrow.sessions.compact('sess_old'),
      () => narrow.sessions.import(notes(1)),
    ];
    for (const reach of elsewhere) await expect(reach()).rejects.toMatchObject({ code: 'forbidden' });
    await expect(narrow.preferences.delete('language')).rejects.toMatchObject({ code: 'not_found' });
    expect(await narrow.preferences.set('units', 'metric')).toMatchObject({ session: 'sess_default' });

    await hub.owner.agents.approve('model', { permissions: { 'context:read': { scope: ['session:sess_default'] } } });
    expect(await hub.enriched()).not.toMatch(/login|tabs/);
  });
});

describe('compaction', () => {
  const SPECIAL = {
    3: { content: 'We decided to paint the shed green.' },
    5: { content: 'The key is in the shed.', pinned: true },
    8: { content: 'A walrus came by.', tags: ['odd'] },
  };

  async function withSession(settings?) {
    const hub = await contextHub(settings);
    const session = await hub.owner.sessions.import(notes(200, (index) => SPECIAL[index]));
    return { ...hub, session, metrics: async () => (await hub.owner.sessions.get(session.id)).metrics };
  }

  it('keeps pins and decisions before the agent, and the originals for search, tags and export', async () => {
    const hub = await withSession();
    const { id } = hub.session;
    const { summary, ...outcome } = await hub.session.compact();
    expect(outcome).toMatchObject({
      method: 'extractive',
      blocksCompacted: 179,
      tokensBefore: hub.session.metrics.totalTokens,
    });
    expect(await hub.metrics()).toMatchObject({ blockCount: 22, compactionCount: 1, totalTokens: outcome.tokensAfter });
    expect(outcome.tokensAfter).toBeLessThan(outcome.tokensBefore / 2);

    for (const block of notes(150)) await hub.owner.blocks.create({ ...block, sessionId: id });
    expect((await hub.shown({ session: id })).text).toMatch(
      /Decisions:\n- We decided to paint the shed green.*key is in the shed/s,
    );
    expect((await hub.owner.search({ query: 'walrus', types: ['note'] })).length).toBe(1);
    expect((await hub.shown({ session: id, context: { includeByTag: ['odd'], includePinned: false } })).text).toMatch(
      /^[^-]*walrus came by.\s*$/,
    );
    expect(
      (await hub.session.export()).blocks.filter(({ metadata }) => metadata.compactedInto === summary.id),
    ).toHaveLength(179);

    const again = await hub.session.compact({ keep: 0 });
    expect(again.summary).toMatchObject({
      metadata: { compactionLevel: 2 },
      content: expect.stringContaining('paint the shed green'),
    });
    expect((await hub.owner.blocks.list(id)).data.map(({ type }) => type)).toEqual(['note', 'summary']);
    expect(await hub.session.compact()).toMatchObject({ summary: null, blocksCompacted: 0 });
    expect((await hub.session.fork({ includeBlocks: ['summaries', 'pinned'] })).metrics.blockCount).toBe(2);
  });

  it('is undone by deleting its summary, or a block that the summary may quote', async () => {
    const hub = await withSession();
    const { metrics } = hub.session;
    await hub.owner.blocks.delete((await hub.session.compact()).summary.id);
    expect(await hub.metrics()).toEqual({ ...metrics, compactionCount: 1 });

    await hub.session.compact({ keep: 100 });
    await hub.session.compact();
    const [decision] = await hub.owner.search({ query: 'paint', types: ['note'] });
    await hub.owner.blocks.delete(decision.blockId);
    expect([(await hub.metrics()).blockCount, await hub.snippets('paint')]).toEqual([199, []]);
  });

  it('leaves a block whose decisions no longer fit', async () => {
    const hub = await contextHub();
    const session = await hub.owner.sessions.import(
      notes(200, (index) => ({ content: `We decided on option ${index} after a long talk.` })),
    );
    await session.compact({ keep: 0 });
    const live = JSON.stringify((await hub.owner.blocks.list(session.id, { limit: 1000 })).data);
    expect(new Set(live.match(/option \d+ /g)).size).toBe(200);
  });

  it('asks the model that the owner names, and falls back if that fails or a block changes meanwhile', async () => {
    const writer = await scriptedModel();
    const hub = await withSession({ agents: { writer: { ...writer.agent, tools: ['assistant'] } } });
    await expect(hub.owner.rules.update({ summariser: 'echo' })).rejects.toMatchObject({ code: 'bad_request' });
    await hub.owner.rules.update({ summariser: 'writer' });

    const overtaken = hub.session.compact();
    const first = await writer.call();
    expect([first.body.tools, first.prompt]).toEqual([undefined, expect.stringContaining('walrus')]);
    await hub.owner.blocks.update(hub.session.blocks[0], { pinned: true });
    first.finish('Weather.');
    await expect(overtaken).rejects.toMatchObject({ code: 'conflict' });
    expect(await hub.metrics()).toEqual(hub.session.metrics);

    const written = hub.session.compact({ keep: 100 });
    (await writer.call(1)).finish('It rained.');
    expect(await written).toMatchObject({
      method: 'model',
      summary: { content: 'It rained.\n\nDecisions:\n- We decided to paint the shed green.' },
    });
    const failed = hub.session.compact();
    (await writer.call(2)).response.writeHead(400).end();
    expect(await failed).toMatchObject({ method: 'extractive', hint: expect.stringContaining('answered 400') });
  });

  it('happens by the owner’s rule', async () => {
    const hub = await withSession();
    await hub.owner.rules.update({ compactAt: 2000 });
    await hub.note('One more.', { sessionId: hub.session.id });
    hub.clock.advance(5000);
    await until(async () => (await hub.metrics()).compactionCount === 1);
    expect((await hub.metrics()).totalTokens).toBeLessThan(2000);
  });
});
