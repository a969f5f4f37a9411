import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../protocol/clock.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { scriptedModel } from '../../sim/testing/model.ts';
import { proxyTo } from '../../sim/testing/proxy.ts';
import { scratch, until } from '../../sim/testing/scratch.ts';
import { AIPHub, fileStorage, memoryStorage } from './node.ts';

function client(options) {
  const hub = new AIPHub({ storage: memoryStorage(), ...options });
  onTestFinished(() => hub.close());
  return hub;
}

const approvedBy = (hub, grant = {}) => ({
  name: 'Test phone',
  kind: 'phone',
  onCode: ({ userCode }) => hub.must('POST /devices/approve', { userCode, ...grant }),
});

describe.each([
  ['a WebSocket', true],
  ['HTTP, where WebSockets are blocked', false],
])('over %s', (_, webSockets) => {
  async function setUp(agent = {}, settings = {}) {
    const model = await scriptedModel();
    const hub = await testHub({ agents: { model: { ...model.agent, ...agent } }, ...settings });
    const proxy = await proxyTo(hub.addresses.http, { webSockets });
    return { hub, model, proxy, sdk: client({ endpoint: proxy.url, apiKey: hub.ownerKey }) };
  }

  /** Reads a reply in the background, into a list of its events. */
  function watch(reply) {
    const events = [];
    const done = (async () => {
      for await (const { type, content } of reply) if (type !== 'context_assembled') events.push(content ?? type);
    })();
    return { events, done, reaches: (event) => until(() => events.includes(event)) };
  }

  it('pairs, keeps its key in a private file, and is the same device in the next program', async () => {
    const { hub, proxy } = await setUp();
    const file = join(scratch(), 'keys', 'phone.json');
    const first = client({ endpoint: proxy.url, storage: fileStorage(file) });
    await expect(first.invoke({ prompt: 'hi' })).rejects.toMatchObject({ code: 'unauthorized' });
    const { device } = await first.pair(approvedBy(hub));
    await first.invoke({ prompt: 'add milk to my list' });
    expect(statSync(file).mode & 0o777).toBe(0o600);

    const next = client({ endpoint: proxy.url, storage: fileStorage(file) });
    expect([await next.isPaired(), (await next.me()).id]).toEqual([true, device]);
    expect((await next.invoke({ prompt: 'read my list' })).output).toContain('milk');
    await hub.must(`POST /devices/${device}/revoke`);
    await expect(next.invoke({ prompt: 'hi' })).rejects.toMatchObject({ code: 'revoked' });
  });

  it('hears that it was denied', async () => {
    const { hub, proxy } = await setUp();
    const onCode = ({ userCode }) => hub.must('POST /devices/deny', { userCode });
    await expect(client({ endpoint: proxy.url }).pair({ name: 'Unwanted', onCode })).rejects.toMatchObject({
      code: 'denied',
    });
  });

  it('gives each piece of a reply once, and runs the agent once, though the connection drops', async () => {
    const { model, proxy, sdk } = await setUp();
    const reply = await sdk.invoke({ agent: 'model', prompt: 'count', stream: true });
    const { events, done, reaches } = watch(reply);
    const call = await model.call();
    for (const word of ['one ', 'two ']) {
      call.say(word);
      await reaches(word);
      proxy.cut();
    }
    call.finish('three');
    await done;
    expect(events).toEqual(['start', 'one ', 'two ', 'three', 'complete']);
    expect([(await reply.result()).output, model.calls.length]).toEqual(['one two three', 1]);
  });

  it('starts over when an agent that was run again answers differently', async () => {
    const { hub, model, sdk } = await setUp({ sideEffect: 'read' });
    const reply = await sdk.invoke({ agent: 'model', prompt: 'toss', stream: true });
    const { events, done, reaches } = watch(reply);
    (await model.call()).say('Heads');
    await reaches('Heads');
    await hub.restart();
    (await model.call(1)).finish('Tails');
    await done;
    expect([events, (await reply.result()).output]).toEqual([
      ['start', 'Heads', 'start', 'Tails', 'complete'],
      'Tails',
    ]);
  });

  it('waits for a hub that is down, and for the rate limit', async () => {
    const { hub, proxy } = await setUp({}, { clock: systemClock, limits: { burst: 1, perMinute: 600 } });
    const sdk = client({ endpoint: proxy.url, apiKey: (await hub.must('POST /keys', { name: 'Slow' })).key });
    await hub.stop();
    const answers = Promise.all(['a', 'b', 'c'].map((prompt) => sdk.invoke({ agent: 'echo', prompt })));
    await hub.start();
    expect((await answers).map(({ output }) => output)).toEqual(['a', 'b', 'c']);
  });

  it('gives up on a hub that is down once the press is stale', async () => {
    const { hub, sdk } = await setUp();
    await hub.stop();
    await expect(sdk.invoke({ prompt: 'hi', maxAgeMs: 50 })).rejects.toMatchObject({ code: 'unavailable' });
  });

  it('cancels by a signal, and throws an ending that is an error', async () => {
    const { model, sdk } = await setUp();
    const controller = new AbortController();
    const { done } = watch(
      await sdk.invoke({ agent: 'model', prompt: 'slow', stream: true, signal: controller.signal }),
    );
    const call = await model.call();
    controller.abort();
    await expect(done).rejects.toMatchObject({ name: 'AIPError', code: 'cancelled' });
    await call.hungUp;
    await expect(sdk.invoke({ agent: 'nobody', prompt: 'hi' })).rejects.toMatchObject({ code: 'not_found' });
  });

  it('gives the same reply for the same id, and takes a prompt too large for a frame', async () => {
    const { sdk } = await setUp();
    const request = { id: 'mine', agent: 'echo', prompt: '漢'.repeat(400_000) };
    const [first, second] = await Promise.all([sdk.invoke(request), sdk.invoke(request)]);
    expect([second.id, (await sdk.invoke(request)).id, first.output === request.prompt]).toEqual([
      first.id,
      first.id,
      true,
    ]);
  });
});

it('hands a listener the reply to a press from before a restart of the program, once', async () => {
  const model = await scriptedModel();
  const hub = await testHub({ agents: { model: model.agent } });
  const options = { endpoint: hub.addresses.http, storage: memoryStorage() };
  const before = client(options);
  await before.pair(approvedBy(hub, { agents: ['model', 'echo'] }));
  const { id } = await before.invoke({ prompt: 'slow', stream: true });
  before.close();
  (await model.call()).finish('At last');

  const after = client(options);
  const delivered = [];
  const listening = after.listen((delivery) => delivered.push(delivery));
  await until(() => delivered.length);
  await hub.restart();
  await after.invoke({ agent: 'echo', prompt: 'still here' });
  after.close();
  await listening;
  expect(delivered).toMatchObject([{ id, kind: 'reply', text: 'At last' }]);
});

it('keeps waiting for approval across a restart of the hub', async () => {
  const hub = await testHub();
  const codes = [];
  const pairing = client({ endpoint: hub.addresses.http }).pair({
    name: 'Patient',
    onCode: ({ userCode }) => codes.push(userCode),
  });
  await until(() => codes.length);
  await hub.restart();
  const { id } = await hub.must('POST /devices/approve', { userCode: codes[0] });
  expect([await pairing, codes.length]).toEqual([{ device: id }, 1]);
});

it('signs for no other hub than the one it paired with', async () => {
  const [mine, other, storage] = [await testHub(), await testHub(), memoryStorage()];
  await client({ endpoint: mine.addresses.http, storage }).pair(approvedBy(mine));
  await expect(client({ endpoint: other.addresses.http, storage }).invoke({ prompt: 'hi' })).rejects.toThrow(
    /not the hub/,
  );
});

it('does not pair over a credentials file that it cannot read', async () => {
  const file = join(scratch(), 'phone.json');
  writeFileSync(file, '{"key": ');
  await expect(client({ storage: fileStorage(file) }).isPaired()).rejects.toThrow(/Cannot read the credentials/);
});

it('manages sessions and blocks, and walks every page', async () => {
  const hub = await testHub();
  const sdk = client({ endpoint: hub.addresses.ws, apiKey: hub.ownerKey });
  const session = await sdk.sessions.create({ name: 'Project', defaultAgent: 'echo' });
  for (const content of 'abc')
    await sdk.blocks.create({ sessionId: session.id, type: 'note', content, tags: ['x&y=z'], pinned: content === 'b' });
  const all = [];
  for await (const block of sdk.blocks.list(session.id, { limit: 2, tag: 'x&y=z' })) all.push(block);
  expect(all.map(({ content }) => content)).toEqual(['a', 'b', 'c']);
  expect((await sdk.blocks.tag(all[0].id, ['more'])).metadata.tags).toEqual(['x&y=z', 'more']);
  expect((await session.fork({ name: 'Fork', includeBlocks: ['pinned'] })).metrics.blockCount).toBe(1);
  expect((await sdk.sessions.list()).data.map(({ name }) => name)).toEqual(['Fork', 'Project', 'Default']);
  await expect(sdk.sessions.get('../keys')).rejects.toMatchObject({ code: 'not_found' });
});
