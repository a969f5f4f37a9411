// @databases sqlite postgres

import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { describe, expect, it } from 'vitest';
import { leafOf, pathTo, rootFrom, rootOf } from '../../../protocol/audit/merkle.ts';
import { hubProcess } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { newKey } from '../../../sim/testing/peer.ts';
import { scratch } from '../../../sim/testing/scratch.ts';
import { runSql } from '../../../sim/testing/storage.ts';
import { sha256 } from './entries.ts';

const DAY_MS = 86_400_000;
const presses = (hub, count) =>
  Promise.all(Array.from({ length: count }, () => hub.must('POST /invoke', { agent: 'echo', prompt: 'a secret' })));
const keysOf = async (hub) => (await fetch(`${hub.addresses.http}/.well-known/jwks.json`)).json();

/** Computes the root from an inclusion proof as in RFC 9162 section 2.1.3.2. It shares no code with the hub. */
function rootByRfc(leaf, index, size, path) {
  const node = (left, right) => createHash('sha256').update(`01${left}${right}`, 'hex').digest('hex');
  let [fn, sn, root] = [index, size - 1, leaf];
  for (const beside of path) {
    if (fn % 2 === 1 || fn === sn) {
      root = node(beside, root);
      while (fn % 2 === 0 && fn !== 0) [fn, sn] = [fn >> 1, sn >> 1];
    } else root = node(root, beside);
    [fn, sn] = [fn >> 1, sn >> 1];
  }
  return sn === 0 && root;
}

it('builds the trees of RFC 9162, in which a path fits one place only', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 70 }), fc.nat(), fc.integer({ min: -2, max: 72 }), (size, some, other) => {
      const [leaves, index] = [Array.from({ length: size }, (_, each) => sha256(`${each}`)), some % size];
      const [root, path] = [rootOf(leaves, sha256), pathTo(index, leaves, sha256)];
      expect(rootByRfc(leaves[index], index, size, path)).toBe(root);
      expect(rootFrom(leaves[index], { index, size, path }, sha256)).toBe(root);
      expect(rootFrom(leaves[index], { index: other, size, path }, sha256) === root).toBe(other === index);
    }),
  );
});

it('records who did what, and no prompt or secret', async () => {
  const hub = await testHub();
  const [key, link] = [await newKey(), await hub.greeted()];
  const { id } = await hub.must('POST /devices/approve', {
    userCode: (await link.pair(key)).userCode,
    agents: ['echo'],
  });
  const { token } = await link.find(({ type }) => type === 'paired');
  await link.send({ type: 'invoke', id: 'a', prompt: 'a secret' }).streamOf('reply');
  await link.answer((await hub.must('POST /questions', { text: 'Tea?' })).id, 'yes');
  await hub.must(`PATCH /devices/${id}`, { scopes: ['read'] });
  await hub.must(`POST /devices/${id}/revoke`);
  await hub.must('POST /agents', { id: 'other', type: 'echo' });
  await hub.must('DELETE /agents/other');
  const log = (await hub.must('GET /audit')).reverse();
  expect(log.map(({ kind, actor }) => `${kind} by ${actor}`)).toEqual([
    'key.created by hub',
    'device.approved by key_owner',
    `invocation by ${id}`,
    `answer by ${id}`,
    'grant.changed by key_owner',
    'revocation by key_owner',
    'agent.approved by key_owner',
    'agent.removed by key_owner',
  ]);
  for (const secret of ['a secret', token, hub.ownerKey]) expect(JSON.stringify(log)).not.toContain(secret);

  hub.clock.advance(DAY_MS);
  const { key: narrow } = await hub.must('POST /keys', { name: 'narrow' });
  expect(await hub.must('GET /audit?since=2030-03-06')).toMatchObject([{ kind: 'key.created' }]);
  expect(await hub.must(`GET /audit?actor=${id}&until=2030-03-06&kind=answer`)).toMatchObject([
    { details: { option: 'yes' } },
  ]);
  const { meta } = await hub.api(`GET /audit?subject=${id}&limit=2`);
  expect(await hub.must(`GET /audit?subject=${id}&cursor=${meta.nextCursor}`)).toMatchObject([
    { kind: 'device.approved' },
  ]);
  expect((await hub.api('GET /audit', undefined, { key: narrow })).status).toBe(403);
});

it('proves an entry to anyone who has the published keys, also after they have rotated', async () => {
  const hub = await testHub();
  await presses(hub, 6);
  const { entry, path, checkpoint } = await hub.must('GET /audit/4/proof');
  const { kid, retired } = await hub.must('POST /audit/keys/rotate');
  const keys = await keysOf(hub);
  expect(keys.keys.map((key) => [key.kid, key.d])).toEqual([
    [kid, undefined],
    [retired, undefined],
  ]);
  const { payload } = await jwtVerify(checkpoint, createLocalJWKSet(keys));
  const {
    actor,
    at,
    details: { agent, outcome, session },
    kind,
    seq,
    subject,
  } = entry;
  const text = JSON.stringify({ actor, at, details: { agent, outcome, session }, kind, seq, subject });
  const leaf = createHash('sha256').update('\0').update(text).digest('hex');
  expect(rootByRfc(leaf, seq - payload.first, payload.last - payload.first + 1, path)).toBe(payload.root);
  expect(decodeProtectedHeader((await hub.must('POST /audit/checkpoint')).signed).kid).toBe(kid);
  expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true, entries: 8 });
  expect((await hub.api('GET /audit/99/proof')).status).toBe(404);
});

it('signs by itself, soon after an entry', async () => {
  const hub = await testHub();
  await presses(hub, 2);
  hub.clock.advance(10_000);
  await expect
    .poll(async () => Number((await runSql(hub, 'select max(last) as last from checkpoints'))[0].last))
    .toBe(3);
});

describe('verifying finds', () => {
  /**
   * Writes ten entries (checkpoints cover 1, 2-4, 5-7 and 8-10), tampers with the log, and returns the faults found.
   */
  async function faultsAfter(misdeed, { withKept = false } = {}) {
    const hub = await testHub();
    let { signed } = await hub.must('POST /audit/checkpoint');
    for (let round = 0; round < 3; round++)
      ({ signed } = await presses(hub, 3).then(() => hub.must('POST /audit/checkpoint')));
    expect(await hub.must('POST /audit/verify', { checkpoints: [signed] })).toMatchObject({
      ok: true,
      entries: 10,
      checkpoints: 4,
    });
    await runSql(hub, typeof misdeed === 'string' ? misdeed : await misdeed(hub));
    const { ok, faults } = await hub.must('POST /audit/verify', { checkpoints: withKept ? [signed] : [] });
    expect(ok).toBe(faults.length === 0);
    return faults.map(({ kind, first, last }) => `${kind} ${first}-${last}`);
  }
  const SWAP =
    'update audit set seq = 0 where seq = 5; update audit set seq = 5 where seq = 6; update audit set seq = 6 where seq = 0';
  async function editWithHash(hub) {
    const { entry } = await hub.must('GET /audit/6/proof');
    return `update audit set actor = 'x', hash = '${leafOf({ ...entry, actor: 'x' }, sha256)}' where seq = 6;`;
  }

  it.each([
    ['an edit', "update audit set actor = 'x' where seq = 6", ['edited 6-6']],
    [
      'details that are no JSON',
      "update audit set details = '{', at = 9000000000000000000 where seq = 6",
      ['edited 6-6'],
    ],
    ['an edit with a new hash', editWithHash, ['rewritten 5-7']],
    ['a removal', 'delete from audit where seq = 6', ['removed 6-6']],
    [
      'a removal with its checkpoint',
      'delete from audit where seq in (5, 6, 7); delete from checkpoints where last = 7',
      ['removed 5-7'],
    ],
    [
      'a removal of the oldest',
      'delete from audit where seq < 5; delete from checkpoints where last < 5',
      ['removed 1-4'],
    ],
    ['a removal of the newest', 'delete from audit where seq > 8', ['removed 9-10']],
    ['a change of order', SWAP, ['moved 5-5', 'moved 6-6']],
    ['a missing checkpoint', 'delete from checkpoints where last = 7', ['forged 5-7']],
    ['a false signature', "update checkpoints set signed = signed || 'A' where last = 10", ['forged 8-10']],
  ])('%s', async (_, misdeed, expected) => expect(await faultsAfter(misdeed)).toEqual(expected));

  it('an end that was cut off or signed anew, but only by a checkpoint that was kept', async () => {
    const cut = 'delete from audit where seq > 7; delete from checkpoints where last > 7';
    expect(await faultsAfter(cut)).toEqual([]);
    expect(await faultsAfter(cut, { withKept: true })).toEqual(['cut off 8-10']);
    const resigned = async (hub) => `${await editWithHash(hub)} delete from checkpoints where last > 4`;
    expect(await faultsAfter(resigned, { withKept: true })).toEqual(['rewritten 8-10']);
  });
});

it('drops old entries and keys, and what is left still verifies', async () => {
  const hub = await testHub({ audit: { keepDays: 10, keyDays: 5 } });
  await presses(hub, 3);
  const old = await hub.must('POST /audit/checkpoint');
  for (let days = 0; days < 24; days += 6) {
    hub.clock.advance(6 * DAY_MS);
    await expect
      .poll(async () => (await hub.must('GET /audit?kind=audit.rotated'))[0]?.at)
      .toBe(new Date(hub.clock.now()).toISOString());
    await hub.must('POST /audit/checkpoint');
  }
  await expect
    .poll(async () => (await keysOf(hub)).keys.map(({ kid }) => kid))
    .not.toContain(decodeProtectedHeader(old.signed).kid);
  expect(await hub.must('GET /audit?kind=invocation')).toEqual([]);
  expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true });
  expect((await hub.must('POST /audit/verify', { checkpoints: [old.signed] })).faults[0].message).toContain(
    'older than the log',
  );
});

it('keeps to a number of entries', async () => {
  const hub = await testHub({ audit: { maxEntries: 1000 }, limits: { rate: false } });
  const link = await (await hub.device({ agents: ['echo'] })).connect();
  for (let index = 0; index < 1600; index++)
    link.send({ type: 'invoke', id: `${index}`, prompt: 'x', saveToSession: false });
  await link.find(({ type, id }) => type === 'complete' && id === '1599');
  expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true, entries: 1602 });
  hub.clock.advance(DAY_MS);
  await expect.poll(async () => (await hub.must('POST /audit/verify')).entries).toBeLessThan(1257);
  expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true });
});

it('is verified by the command, with the hub running or not', async () => {
  const hub = await hubProcess();
  await hub.aip(['invoke', 'help']);
  const file = join(scratch(), 'kept.txt');
  writeFileSync(file, `\ufeff${(await hub.aip(['audit', 'checkpoint'])).stdout}`, 'utf16le');
  const verify = () => hub.aip(['audit', 'verify', '--checkpoint', file]);
  expect(await verify()).toMatchObject({ code: 0, stdout: expect.stringContaining('every checkpoint that you kept') });
  expect((await hub.aip(['audit', '--kind', 'invocation'])).stdout).toContain('"agent":"assistant"');

  await hub.aip(['invoke', 'help']);
  await hub.kill();
  await runSql(hub, "update audit set actor = 'x' where seq = 3");
  expect(await verify()).toMatchObject({ code: 1, stdout: expect.stringContaining('Entry 3: edited.') });
  writeFileSync(file, 'eyJhbGciOi.eyJo');
  expect(await verify()).toMatchObject({ code: 2, stderr: expect.stringContaining('checkpoint 1 is not whole') });
});
