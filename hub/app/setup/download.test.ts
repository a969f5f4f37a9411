import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { serveHttp } from '../../../sim/testing/model.ts';
import { scratch, until } from '../../../sim/testing/scratch.ts';
import { download } from './download.ts';

const WEIGHTS = Buffer.from('0123456789'.repeat(1000));
/** A clock that skips the delays between retries, and never fires the stall timeout. */
const clock = {
  now: Date.now,
  after: (ms, action) => clearImmediate.bind(null, ms < 60_000 ? setImmediate(action) : undefined),
};

/** Serves a large file as Hugging Face does: its size and checksum are in a redirect to the storage. */
async function setUp() {
  const folder = scratch();
  const site = { file: WEIGHTS, sent: undefined, budget: Infinity, perTry: Infinity, ranges: true, starts: [] };
  const held = () => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  const origin = await serveHttp(async ({ url, headers }, response) => {
    const tag = createHash('sha256').update(site.file).digest('hex');
    if (url === '/model')
      return response
        .writeHead(302, { location: '/store', 'x-linked-etag': `"${tag}"`, 'x-linked-size': site.file.length })
        .end();
    if (url !== '/store') return response.writeHead(404).end();
    const start = site.ranges ? Number(/\d+/.exec(headers.range ?? '0')) : 0;
    const rest = (site.sent ?? site.file).subarray(start);
    const length = Math.min(rest.length, site.perTry, site.budget);
    site.starts.push(start);
    site.budget -= length;
    response.writeHead(start > 0 ? 206 : 200, { 'content-length': rest.length }).write(rest.subarray(0, length));
    if (length === rest.length) return response.end();
    await until(() => held() >= start + length);
    response.destroy();
  });
  const progress = [];
  const get = async (path = '/model') => {
    await download(origin + path, join(folder, 'model'), { clock, onProgress: (...step) => progress.push(step) });
    expect(readdirSync(folder)).toEqual(['model']);
    return readFileSync(join(folder, 'model'));
  };
  return { site, folder, progress, get };
}

it('carries on after each lost connection, and fetches nothing twice', async () => {
  const { site, progress, get } = await setUp();
  site.perTry = 2000;

  expect([await get(), await get()]).toEqual([WEIGHTS, WEIGHTS]);
  expect(site.starts).toEqual([0, 2000, 4000, 6000, 8000]);
  expect(progress.at(-1)).toEqual([10_000, 10_000]);
});

it.each([
  ['carries on', {}, 3000],
  ['starts over if the server cannot resume', { ranges: false }, 0],
  ['starts over if the file has changed', { file: Buffer.from('new'.repeat(2000)) }, 0],
])('in a second run %s', async (_name, change, start) => {
  const { site, get } = await setUp();
  site.budget = 3000;
  await expect(get()).rejects.toMatchObject({ hint: expect.stringContaining('carries on') });
  Object.assign(site, { budget: Infinity, starts: [] }, change);

  expect(await get()).toEqual(site.file);
  expect(site.starts).toEqual([start]);
});

it('keeps nothing of a file that does not match its checksum', async () => {
  const { site, folder, get } = await setUp();
  site.sent = Buffer.alloc(WEIGHTS.length);

  await expect(get()).rejects.toThrow('does not match its checksum');
  expect(readdirSync(folder)).toEqual([]);
});

it('says that a name is wrong', async () => {
  await expect((await setUp()).get('/typo')).rejects.toMatchObject({
    code: 'not_found',
    hint: 'Check the name of the model.',
  });
});
