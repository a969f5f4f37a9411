// @databases sqlite postgres

import { describe, expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';

const DAY_MS = 86_400_000;
const invoke = (id, prompt, fields = {}) => ({ type: 'invoke', id, prompt, ...fields });

describe.each(['ws', 'mqtt'])('streams over %s', (pipe) => {
  async function setUp(settings = {}) {
    const model = await scriptedModel();
    const hub = await testHub({ agents: { model: model.agent }, ...settings });
    const device = await hub.device({ pipe, agents: ['echo', '*'] });
    return { hub, model, device, link: await device.connect() };
  }

  it('answers a press with start, text and complete, and stores the exchange', async () => {
    const { hub, link } = await setUp();
    const { frames, end } = await link.press('a', 'hello');
    expect(frames).toEqual([
      {
        type: 'start',
        id: 'a',
        kind: 'reply',
        invocationId: expect.stringMatching(/^inv_/),
        agent: 'echo',
        session: 'sess_default',
      },
      { type: 'text_delta', id: 'a', content: 'hello' },
      {
        type: 'complete',
        id: 'a',
        output: 'hello',
        blocksCreated: [expect.any(String)],
        usage: { contextTokens: 0, inputTokens: 2, outputTokens: 2 },
      },
    ]);
    expect((await hub.must(`GET /blocks/${end.blocksCreated[0]}`)).content).toEqual([
      { role: 'user', content: 'hello' },
      { role: 'assistant', content: 'hello' },
    ]);
  });

  it('runs a press once: a repeat joins the run, is ignored while unacked, and is replayed after a restart', async () => {
    const { hub, model, device, link } = await setUp();
    const press = invoke('a', 'once', { agent: 'model' });
    const start = await link.send(press, press).next();
    (await model.call()).say('Half ');
    expect(await link.next()).toMatchObject({ content: 'Half ' });

    const other = (await device.connect({ maxStreams: 0 })).send({ ...press, ageMs: -1, traceId: 't', stream: true });
    expect(await other.next()).toEqual(start);
    (await model.call()).finish('and half');
    expect((await other.stream()).text).toBe('Half and half');
    const { end } = await link.stream();
    await link.send(press).expectSilence();

    await link.send({ type: 'ack', id: 'a' }).expectSilence();
    hub.clock.advance(6 * DAY_MS);
    await hub.restart();
    expect(await (await device.connect()).send({ ...press, ageMs: 6 * DAY_MS }).stream()).toMatchObject({ start, end });
    expect(model.calls).toHaveLength(1);
  });

  it('refuses the same id with other fields, but lets another device use it', async () => {
    const { hub, link } = await setUp();
    await link.press('a', 'one');
    expect(await link.ask(invoke('a', 'two'))).toMatchObject({ id: 'a', code: 'conflict', refused: true });
    const other = await (await hub.device({ pipe, agents: ['echo'] })).connect();
    expect((await other.press('a', 'two')).text).toBe('two');
  });

  it('owes a reply until it is acknowledged, and sends the backlog oldest first within maxStreams', async () => {
    const { hub, device, link } = await setUp();
    for (const id of ['c', 'a', 'b']) await link.press(id, `prompt ${id}`);
    await hub.restart();

    const woken = await device.connect({ maxStreams: 1 });
    expect((await woken.stream()).text).toBe('prompt c');
    await woken.expectSilence();
    expect((await woken.press('new', 'not held back')).text).toBe('not held back');
    woken.send({ type: 'ack', id: 'new' }, { type: 'ack', id: 'c' });
    expect((await woken.stream()).text).toBe('prompt a');
    expect((await woken.send({ type: 'ack', id: 'a' }).stream()).text).toBe('prompt b');
    await woken.send({ type: 'ack', id: 'b' }).expectSilence();
    await (await device.connect()).expectSilence();
  });

  it('delivers an answer that was finished while the device slept, despite an early ack', async () => {
    const { model, device, link } = await setUp();
    await link.ask(invoke('a', 'slow', { agent: 'model' }));
    await link.send({ type: 'ack', id: 'a' }).expectSilence();
    link.cut();
    (await model.call()).finish('Done');
    expect(await (await device.connect()).stream()).toMatchObject({ text: 'Done', start: { type: 'start', id: 'a' } });
  });

  it('stops owing after seven days', async () => {
    const { hub, device, link } = await setUp();
    await link.press('a', 'hello');
    hub.clock.advance(7 * DAY_MS + 1);
    await (await device.connect()).expectSilence();
  });

  it('refuses a stale press and stores nothing of it', async () => {
    const { link } = await setUp();
    for (const age of [{ ageMs: -1 }, { ageMs: 60_001 }, { ageMs: 11, maxAgeMs: 10 }]) {
      expect(await link.ask(invoke('a', 'late', age))).toMatchObject({ code: 'stale', refused: true, retry: false });
    }
    expect((await link.press('a', 'other', { ageMs: DAY_MS, maxAgeMs: DAY_MS })).text).toBe('other');
  });

  it('limits the rate of new presses, but not of repeats, and says when to try again', async () => {
    const { hub, link } = await setUp({ limits: { burst: 2 } });
    for (const id of ['a', 'b']) await link.press(id, 'hi');
    const refusal = await link.ask(invoke('c', 'hi'));
    expect(refusal).toMatchObject({ code: 'rate_limited', refused: true, retry: true, retryAfterMs: 500 });
    expect((await link.send({ type: 'ack', id: 'a' }).press('a', 'hi')).text).toBe('hi');
    hub.clock.advance(refusal.retryAfterMs);
    expect((await link.press('c', 'hi')).text).toBe('hi');
  });

  it.each(['cbor', 'json'])('keeps every payload of %s within maxFrame', async (encoding) => {
    const { hub, device } = await setUp();
    const link = await (await hub.link(pipe, encoding)).hello({ maxFrame: 192, verbose: true });
    await link.auth(device);
    const prompt = '"é漢🙂\n'.repeat(300);
    const { text, end, frames } = await link.press('i'.repeat(36), prompt);
    expect([text, end.type, end.output, frames[1].type]).toEqual([prompt, 'complete', undefined, 'context_assembled']);
    expect(await link.ask({ type: 'call', id: 'c', op: 'sessions.get', params: { id: 'default' } })).toMatchObject({
      code: 'too_large',
    });
    expect(await link.ask(invoke('漢'.repeat(100), 'bad id'))).toMatchObject({ code: 'bad_request' });
    expect(Math.max(...link.sizes)).toBeLessThanOrEqual(192);
  });

  it('lets a quick agent overtake a slow one, and cancels the slow one', async () => {
    const { model, link } = await setUp();
    await link.ask(invoke('slow', 'wait', { agent: 'model' }));
    const call = await model.call();
    expect((await link.press('quick', 'now')).end).toMatchObject({ type: 'complete', id: 'quick' });
    expect(await link.ask({ type: 'cancel', id: 'slow' })).toEqual({
      type: 'error',
      id: 'slow',
      code: 'cancelled',
      message: expect.any(String),
      retry: false,
    });
    await call.hungUp;
    expect(await link.ask({ type: 'cancel', id: 'never' })).toMatchObject({ code: 'not_found', refused: true });
  });

  it('serves operations, under the same permissions as HTTP', async () => {
    const { link } = await setUp();
    const call = (op, params?) => link.ask({ type: 'call', id: 'c', op, params });
    expect(await call('invoke', { prompt: 'hi' })).toMatchObject({ type: 'result', id: 'c', data: { output: 'hi' } });
    expect(await call('blocks.list', { sessionId: 'default' })).toMatchObject({
      data: [{ type: 'conversation' }],
      meta: { hasMore: false },
    });
    expect(await call('devices.list')).toMatchObject({ code: 'forbidden', refused: true });
    expect(await call('constructor')).toMatchObject({ code: 'not_found' });
  });

  it.each([
    ['garbage', Buffer.from([0xff, 0xfe, 0x00]), { code: 'bad_frame' }],
    ['nothing', Buffer.alloc(0), { code: 'bad_frame' }],
    ['a truncated frame', Buffer.from('{"type":"invoke","id":"a","pro'), { code: 'bad_frame' }],
    ['a deep frame', Buffer.from(`{"type":"ping","x":${'['.repeat(50_000)}`), { code: 'too_large' }],
    ['an oversize frame', invoke('a', 'x'.repeat(1_100_000)), { code: 'too_large', id: 'a' }],
    ['an unknown type', { type: 'dance', id: 'a' }, { code: 'bad_frame', id: 'a' }],
    ['a wrong field', invoke('a', 42), { code: 'bad_request', id: 'a', message: '"prompt" must be text.' }],
    ['no prompt', { type: 'invoke', id: 'a' }, { code: 'bad_request', message: '"prompt" is required, or "listen".' }],
    ['a long id', invoke('a'.repeat(37), 'hi'), { code: 'bad_request', id: 'a'.repeat(37) }],
    ['an unknown agent', invoke('a', 'hi', { agent: 'nobody' }), { code: 'not_found' }],
    [
      'speech',
      { type: 'invoke', id: 'a', listen: { format: 'pcm16', rate: 16_000 } },
      { code: 'unavailable', retry: false },
    ],
  ])('refuses %s, and loses neither the link nor a run under way', async (_, frame, refusal) => {
    const { model, link } = await setUp();
    await link.ask(invoke('running', 'wait', { agent: 'model' }));
    expect(await link.ask(frame)).toMatchObject({ type: 'error', refused: true, ...refusal });
    (await model.call()).finish('Kept');
    expect((await link.stream()).text).toBe('Kept');
  });

  it('hangs up on a frame far over the limit, and still owes what it owed', async () => {
    const { device, link } = await setUp();
    await link.press('a', 'kept');
    link.send(Buffer.alloc(3_000_000));
    while (await link.next());
    expect((await (await device.connect()).stream()).text).toBe('kept');
  });

  it('serves others while one device does not read, and gives that one everything when it does', async () => {
    const { hub, link } = await setUp();
    const prompt = 'x'.repeat(400_000);
    const ids = Array.from({ length: 30 }, (_, index) => `big ${index}`);
    link.socket.pause();
    link.send(...ids.map((id) => invoke(id, prompt, { saveToSession: false })));
    const other = await (await hub.device({ pipe, agents: ['echo'] })).connect();
    expect((await other.press('a', 'not held up')).text).toBe('not held up');

    link.socket.resume();
    const endings = [];
    while (endings.length < ids.length) endings.push((await link.stream()).end);
    expect(
      endings
        .filter(({ output }) => output === prompt)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(ids.sort());
  });
});
