import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { testHub } from '../../../sim/testing/hub.ts';
import { newKey } from '../../../sim/testing/peer.ts';

it('keeps a pairing link when a second one with its key asks and hangs up at once', async () => {
  const hub = await testHub();
  const key = await newKey();
  const live = await hub.greeted();
  const { userCode } = await live.pair(key);

  const frames = [];
  const dead = hub.openLink({
    address: '127.0.0.1',
    origin: hub.addresses.http,
    send: (payload) => frames.push(JSON.parse(Buffer.from(payload).toString())),
    close() {},
  });
  const receive = (frame) => dead.receive(Buffer.from(JSON.stringify(frame)), 'json');
  await receive({ type: 'hello', v: 1 });
  const proof = await live.proof(key, { nonce: frames[0].nonce });
  const asked = receive({ type: 'pair', name: 'Twin', kind: 'button', proof });
  dead.closed();
  await asked;

  await hub.must('POST /devices/approve', { userCode });
  expect(await live.next()).toMatchObject({ type: 'paired' });
  expect(await hub.must('GET /devices/refusals')).toEqual([]);
});

describe.each(['ws', 'mqtt'])('getting in over %s', (pipe) => {
  it.each(['ES256', 'EdDSA', 'Ed25519'])(
    'pairs by code with %s, and signs in again with a clock at 1970',
    async (alg) => {
      const hub = await testHub();
      const key = await newKey(alg);
      const link = await hub.greeted(pipe);
      expect(link.challenge).toMatchObject({ hub: expect.stringMatching(/^urn:/), time: hub.clock.now() / 1000 });
      const pairing = await link.pair(key);
      expect(pairing).toMatchObject({ userCode: expect.stringMatching(/^\d{6}$/), expiresIn: 600 });
      expect(await (await fetch(pairing.verificationUri)).text()).toContain('aip devices approve');

      const device = await hub.must('POST /devices/approve', { userCode: pairing.userCode });
      const { token, ...paired } = await link.next();
      expect(paired).toEqual({ type: 'paired', device: device.id });
      const ready = { type: 'ready', device: device.id, session: 'sess_default', agent: 'assistant' };
      expect(await link.next()).toEqual(ready);

      await hub.restart();
      expect(await (await hub.greeted(pipe)).auth({ key, token })).toEqual(ready);
      await hub.stop();
      expect(readFileSync(join(hub.data, 'hub.db'), 'latin1')).not.toContain(token);
    },
  );

  it('loses nothing to a power cut at any point of pairing', async () => {
    const hub = await testHub();
    const key = await newKey();
    const first = await hub.greeted(pipe);
    const { userCode } = await first.pair(key);
    const second = await hub.greeted(pipe);
    expect(await second.pair(key)).toMatchObject({ userCode });
    await first.expectEnd('conflict');

    await hub.restart();
    await hub.must('POST /devices/approve', { userCode });
    const lost = await (await hub.greeted(pipe)).pair(key);
    const kept = await (await hub.greeted(pipe)).pair(key);
    expect(kept).toMatchObject({ type: 'paired', device: lost.device });
    expect(await (await hub.greeted(pipe)).auth({ key, token: lost.token })).toMatchObject({ code: 'unauthorized' });
    expect(await (await hub.greeted(pipe)).auth({ key, token: kept.token })).toMatchObject({ type: 'ready' });
  });

  it('tells a device that is denied, or whose code has expired', async () => {
    const hub = await testHub();
    const [denied, ignored] = [await hub.greeted(pipe), await hub.greeted(pipe)];
    await hub.must('POST /devices/deny', { userCode: (await denied.pair(await newKey())).userCode });
    await denied.expectEnd('denied');

    const { userCode } = await ignored.pair(await newKey());
    hub.clock.advance(599_000);
    expect(await ignored.ask({ type: 'ping' })).toEqual({ type: 'pong' });
    hub.clock.advance(1000);
    await ignored.expectEnd('unauthorized');
    expect(await hub.api('POST /devices/approve', { userCode })).toMatchObject({ status: 404 });
  });

  it('lets one device in by an invite, with its grant, until it expires', async () => {
    const hub = await testHub();
    const invite = async () => (await hub.must('POST /devices/invites', { agents: ['echo'], expiresIn: 60 })).invite;
    const [used, late] = [await invite(), await invite()];
    const link = await hub.greeted(pipe);
    expect(await link.pair(await newKey(), { invite: used })).toMatchObject({ type: 'paired' });
    expect(await link.next()).toMatchObject({ type: 'ready', agent: 'echo' });

    const again = await hub.greeted(pipe);
    await again.expectEnd('unauthorized', again.pair(await newKey(), { invite: used }));
    hub.clock.advance(60_000);
    const tardy = await hub.greeted(pipe);
    await tardy.expectEnd('unauthorized', tardy.pair(await newKey(), { invite: late }));
  });

  const base64url = (data) => Buffer.from(JSON.stringify(data)).toString('base64url');
  const FORGERIES = {
    'a token without its key': async (link, { token }) => link.proof(await newKey(), { token }),
    'a token with no proof': () => undefined,
    'a proof replayed from another link': async (_, { key, token }, hub) =>
      (await hub.greeted(pipe)).proof(key, { token }),
    'alg: none': async (link, { key, token }) =>
      `${base64url({ typ: 'dpop+jwt', alg: 'none', jwk: key.jwk })}.${(await link.proof(key, { token })).split('.')[1]}.`,
    "another key's signature under the right jwk": async (link, { key, token }) =>
      link.proof(await newKey(), { token }, { jwk: key.jwk }),
    'a proof for another hub': (link, { key, token }) => link.proof(key, { token, htu: 'urn:aip:other' }),
    'a proof for HTTP': (link, { key, token }) => link.proof(key, { token, htm: 'POST' }),
    'a proof without the hash of the token': (link, { key }) => link.proof(key),
    'a JWT of another type': (link, { key, token }) => link.proof(key, { token }, { typ: 'JWT' }),
    'a proof that is no JWT': () => 'a.b.c',
  };
  it.each(Object.keys(FORGERIES))('refuses %s', async (name) => {
    const hub = await testHub();
    const device = await hub.device();
    const link = await hub.greeted(pipe);
    const proof = await FORGERIES[name](link, device, hub);
    await link.send({ type: 'auth', token: device.token, proof }).expectEnd('bad_proof');
  });

  it("refuses a device's token as an API key", async () => {
    const hub = await testHub();
    const { token } = await hub.device();
    await (await hub.greeted(pipe)).send({ type: 'auth', apiKey: token }).expectEnd('unauthorized');
  });

  it('refuses a revoked device at once, and until its key is approved again', async () => {
    const hub = await testHub();
    const device = await hub.device({ pipe });
    const link = await device.connect();
    await link.press('unacked', 'help');
    await hub.must(`POST /devices/${device.id}/revoke`);
    await link.expectEnd('revoked');
    const again = await hub.greeted(pipe);
    await again.expectEnd('revoked', again.auth(device));

    const fresh = await hub.greeted(pipe);
    await hub.must('POST /devices/approve', { userCode: (await fresh.pair(device.key)).userCode });
    expect([(await fresh.next()).type, (await fresh.next()).type]).toEqual(['paired', 'ready']);
    await fresh.expectSilence();
    expect(await (await hub.greeted(pipe)).auth(device)).toMatchObject({ type: 'error' });
  });

  it('takes frames in order from a program that does not wait, even a large one', async () => {
    const hub = await testHub();
    const link = await hub.link(pipe);
    const prompt = 'x'.repeat(100_000);
    link.send(
      { type: 'hello', v: 1 },
      { type: 'auth', apiKey: hub.ownerKey },
      { type: 'invoke', id: 'a', agent: 'echo', prompt },
    );
    const { frames, text } = await link.stream();
    expect(frames.map(({ type }) => type)).toEqual(['challenge', 'ready', 'start', 'text_delta', 'complete']);
    expect(text).toBe(prompt);
  });

  it.each([
    ['a request before ready', { type: 'invoke', id: 'a', prompt: 'hi' }, 'unauthorized'],
    ['auth before hello', { type: 'auth', apiKey: 'x' }, 'bad_frame'],
    ['another version', { type: 'hello', v: 2 }, 'bad_request'],
    ['too small a maxFrame', { type: 'hello', v: 1, maxFrame: 191 }, 'bad_request'],
    ['a frame over 4 KiB', { type: 'hello', v: 1, padding: 'x'.repeat(4100) }, 'too_large'],
  ])('ends a link for %s', async (_, frame, code) => {
    await (await (await testHub()).link(pipe)).send(frame).expectEnd(code);
  });

  it('gives a stranger ten seconds', async () => {
    const hub = await testHub();
    const link = await hub.greeted(pipe);
    hub.clock.advance(10_000);
    await link.expectEnd('unauthorized');
  });

  it('answers in the encoding of the hello, whatever comes after', async () => {
    const link = await (await (await testHub()).link(pipe, pipe === 'ws' ? 'cbor' : 'json')).hello();
    if (pipe === 'ws') link.socket.send(Buffer.from('{"type":"ping"}'), 'json');
    else link.socket.send(Buffer.from('a164747970656470696e67', 'hex'), 'cbor');
    expect(await link.next()).toEqual({ type: 'pong' });
  });
});

it('caps the strangers from one address, but not the devices that are signed in', async () => {
  const hub = await testHub({ limits: { strangers: 2 } });
  const device = await hub.device();
  const links = [await device.connect(), await device.connect(), await device.connect()];
  await hub.greeted();
  await hub.greeted();
  await (await hub.link()).expectEnd('rate_limited');
  for (const link of links) await link.expectSilence();
});
