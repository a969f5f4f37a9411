import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { hubProcess } from '../testing/command.ts';
import { themeEmbedder } from '../testing/context.ts';
import { until } from '../testing/scratch.ts';

const SIZE = 6000;
const BLOCKS = Array.from({ length: SIZE }, (_, index) => ({
  type: 'note',
  content: `Entry e${index} is about the car. ${index % 500 ? '' : 'More. '.repeat(1000)}`,
}));
/** Delays before the kill. They range from before the work has begun to after it has ended. */
const KILLED_AFTER_MS = [20, 150, 300, 450, 600, 900, 1400];

it('loses nothing to a SIGKILL in an import, a compaction or the indexing', async () => {
  const hub = await hubProcess({ env: { AIP_SEARCH_URL: (await themeEmbedder()).url } });
  async function killedDuring(route, body, ms) {
    const outcome = hub.api(route, body).catch(() => undefined);
    await sleep(ms);
    await hub.kill();
    await hub.start();
    return (await outcome)?.data;
  }
  const { id } = await hub.must('POST /sessions/import', BLOCKS);
  const seen = new Set();

  for (const ms of KILLED_AFTER_MS) {
    const imported = await killedDuring('POST /sessions/import', { session: { id: 'sess_new' }, blocks: BLOCKS }, ms);
    const { data: stored } = await hub.api('GET /sessions/sess_new');
    expect(stored?.metrics.blockCount).toBeOneOf(imported ? [SIZE] : [SIZE, undefined]);
    if (stored)
      await killedDuring('DELETE /sessions/sess_new', {}, ms / 4).then(() => hub.api('DELETE /sessions/sess_new'));

    const compacted = await killedDuring(`POST /sessions/${id}/compact`, { keep: 0 }, ms);
    const { session, blocks } = await hub.must(`GET /sessions/${id}/export`);
    const summary = blocks[SIZE];
    expect(blocks.slice(0, SIZE).map(({ content }) => content)).toEqual(BLOCKS.map(({ content }) => content));
    expect([session.metrics.blockCount, blocks.filter(({ metadata }) => metadata.compactedInto).length]).toEqual(
      summary || compacted ? [1, SIZE] : [SIZE, 0],
    );
    if (summary) await hub.must(`DELETE /blocks/${summary.id}`);
    seen.add(Boolean(stored));
  }
  expect(seen).toContain(false);

  await killedDuring('POST /search/reindex', {}, 600);
  const passages = SIZE + (SIZE / 500) * 6;
  await until(async () => (await hub.must('GET /search/status')).passages === passages);
  await expect
    .poll(() => hub.must('GET /search/status'))
    .toMatchObject({ unindexed: 0, passages, embedder: { embedded: passages } });
  for (const index of [0, 2999, SIZE - 1])
    expect((await hub.must('POST /search', { query: `"e${index}"` })).totalMatches).toBe(1);
  await hub.kill();
  const db = new Sqlite(join(hub.data, 'hub.db'));
  expect([
    db.pragma('integrity_check', { simple: true }),
    db.prepare('select count(*) from passage_terms').pluck().get(),
  ]).toEqual(['ok', passages]);
  db.close();
});
