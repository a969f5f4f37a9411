// Measures context assembly and search over 100,000 blocks, and what indexing them costs a button press.

import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AIPHub, IndexStatus, InvokeOptions } from '../../clients/sdk/node.ts';
import { DEFAULT_EMBEDDER } from '../../hub/app/setup/search.ts';
import { ModelProcess } from '../../hub/base/inference/model-process.ts';
import { createLog } from '../../hub/base/telemetry/log.ts';
import { embedderModel } from '../../hub/features/embeddings/embedders.ts';
import { portOf } from '../../hub/gateway/listeners/listen.ts';
import { systemClock } from '../../protocol/clock.ts';
import { embeddingService } from '../embeddings.ts';
import { CACHE } from '../voice/peers.ts';
import { connectButton, identityFor, pressRepeatedly } from './buttons.ts';
import { Corpus } from './corpus.ts';
import { median, quantile, startHub } from './harness.ts';

const SIZES = { small: 1000, large: 100_000 };
const QUERIES = 200;
const ROUNDS = 10;
const TARGETS = { assembly: 1.5, lexicalMs: 20, hybridMs: 100, backlog: 2 };

const corpus = new Corpus();
const model = new ModelProcess<string[], Float32Array[]>(
  embedderModel({ runtime: join(CACHE, 'runtime'), embedder: join(CACHE, 'models', DEFAULT_EMBEDDER) }),
  { clock: systemClock, log: createLog('silent') },
);
// Embedding the blocks with the real model would take 15 minutes, so they get random vectors. Queries use the model.
const service = embeddingService((texts) =>
  texts[0]?.endsWith('?') ? model.run(texts, new AbortController().signal) : texts.map(() => corpus.vector()),
);
await once(service.listen(0, '127.0.0.1'), 'listening');
const [hub, idle] = await Promise.all([
  startHub({ env: { AIP_SEARCH_URL: `http://127.0.0.1:${portOf(service)}` } }),
  startHub(),
]);
const { owner } = hub;

function report(what: string, figure: number, unit: string, target?: number): void {
  console.log(`${what.padEnd(64)}${figure.toFixed(2)} ${unit}${target ? ` (target: ${target})` : ''}`);
  if (target && figure > target) process.exitCode = 1;
}

async function buttonOn({ owner, server }: typeof hub) {
  await owner.agents.add({ id: 'echo', type: 'echo' });
  const button = await connectButton(
    server.addresses.mqtt,
    identityFor((await owner.devices.invite({ agents: ['echo'] })).invite),
  );
  await pressRepeatedly(button, 1000);
  return button;
}

/**
 * Presses alternately on a hub with an indexing backlog and on an idle hub. Returns the ratio of their 95th
 * percentiles.
 */
async function pressUnderBacklog(
  buttons: Awaited<ReturnType<typeof buttonOn>>[],
  gapMs: number,
  presses: number,
): Promise<number> {
  const latencies = buttons.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, button] of buttons.entries()) {
      for (let count = 0; count < presses; count++) {
        latencies[index]?.push(...(await pressRepeatedly(button, 1)));
        if (gapMs > 0) await sleep(gapMs);
      }
    }
  }
  const [withBacklog = 0, withoutBacklog = 0] = latencies.map((each) => quantile(each, 0.95));
  return withBacklog / withoutBacklog;
}

async function secondsUntil(isDone: (status: IndexStatus) => boolean): Promise<number> {
  const began = performance.now();
  while (!isDone(await owner.index.status())) await sleep(1000);
  return (performance.now() - began) / 1000;
}

/**
 * The time to assemble context for the large session divided by that for the small one, by the hub's own stage timings.
 */
async function assemblyRatio(sessions: string[], context: InvokeOptions['context']): Promise<number> {
  const times = sessions.map((): number[] => []);
  for (let round = 0; round < QUERIES; round++) {
    for (const [index, session] of sessions.entries()) {
      const { id } = await owner.invoke({ agent: 'echo', prompt: 'Hello', session, context, saveToSession: false });
      times[index]?.push(
        (await owner.invocations.get(id)).stages?.find(({ name }) => name === 'context')?.ms ?? Number.NaN,
      );
    }
  }
  const [small = 0, large = 0] = times.map(median);
  return large / small;
}

async function searchTimes(request: Omit<Parameters<AIPHub['search']>[0], 'query'>): Promise<number[]> {
  const times: number[] = [];
  while (times.length <= QUERIES) {
    const began = performance.now();
    const found = await owner.search({ ...request, query: corpus.question() });
    times.push(performance.now() - began);
    if (found.mode !== request.mode || found.hint || found.length === 0)
      throw new Error(`A search went wrong: ${found.hint}`);
  }
  // Drop the first search, which loads the vectors.
  return times.slice(1);
}

try {
  const buttons = [await buttonOn(hub), await buttonOn(idle)];
  const sessions: string[] = [];
  for (const size of Object.values(SIZES)) {
    const [blocks, began] = [corpus.blocks(size), performance.now()];
    sessions.push((await owner.sessions.import(blocks)).id);
    if (size === SIZES.large) report('Importing 100,000 blocks', (performance.now() - began) / 1000, 's');
  }

  report(
    '95th percentile of a press under a backlog, back to back',
    await pressUnderBacklog(buttons, 0, 200),
    'times',
    TARGETS.backlog,
  );
  report('The same, 15 ms apart', await pressUnderBacklog(buttons, 15, 50), 'times', TARGETS.backlog);
  if ((await owner.index.status()).unindexed === 0) throw new Error('The backlog ran out too early.');
  report('Indexing the rest', await secondsUntil(({ unindexed }) => unindexed === 0), 's');
  await secondsUntil(({ passages, embedder }) => embedder?.embedded === passages);

  const selections = {
    'the usual': {},
    'with a large budget': { maxTokens: 20_000 },
    'by tag': { includeByTag: ['tenth'] },
  };
  for (const [name, context] of Object.entries(selections)) {
    report(
      `Context from 100,000 blocks against 1,000, ${name}`,
      await assemblyRatio(sessions, context),
      'times',
      TARGETS.assembly,
    );
  }
  for (const mode of ['lexical', 'hybrid'] as const) {
    const [all, within] = [await searchTimes({ mode }), await searchTimes({ mode, sessions: sessions.slice(1) })];
    const target = mode === 'lexical' ? TARGETS.lexicalMs : TARGETS.hybridMs;
    report(`Search, ${mode}: median`, median(all), 'ms', target);
    report('  within a grant', median(within), 'ms', target);
    report('  95th percentile', quantile(all, 0.95), 'ms');
  }
} finally {
  await Promise.all([hub.stop(), idle.stop(), model.stop()]);
  service.close().closeAllConnections();
}
