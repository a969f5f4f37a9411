// Measures a press on a hub that holds a million invocations, beside one on an empty hub. Filling it takes a while.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DATABASE_FILE } from '../../hub/base/drivers/open.ts';
import { startServer } from '../child.ts';
import { connectButton, enroll, pressRepeatedly } from './buttons.ts';
import { CROWD, contest } from './contest.ts';
import { judge, MACHINE, serveArguments, startHub } from './harness.ts';

const INVOCATIONS = 1_000_000;

const filler = await startHub();
const fillerButtons = await enroll(filler.owner, CROWD, () => filler.server.addresses.mqtt);
await Promise.all(fillerButtons.map(({ radio }) => pressRepeatedly(radio, INVOCATIONS / CROWD)));
while ((await filler.owner.index.status()).unindexed > 0) await sleep(10_000);
await filler.stop();

// Both hubs are freshly started, so that neither has a warmed-up process.
const began = performance.now();
const full = await startServer(serveArguments(filler.folder), { AIP_LIMITS_RATE: 'off' });
const startMs = performance.now() - began;
const empty = await startHub();
const megabytes = statSync(join(filler.folder, DATABASE_FILE)).size / 1e6;
console.log(
  `\nA million invocations take ${megabytes.toFixed(0)} MB, and start in ${startMs.toFixed(0)} ms. ${MACHINE}.`,
);
const results = await contest({
  empty: (await enroll(empty.owner, CROWD, () => empty.server.addresses.mqtt)).map(({ radio }) => radio),
  full: await Promise.all(fillerButtons.map(({ identity }) => connectButton(full.addresses.mqtt, identity))),
});
judge('Median latency', results.full.medianMs / results.empty.medianMs, "times the empty hub's", { atMost: 1.2 });
await Promise.all([full.kill(), empty.stop()]);
