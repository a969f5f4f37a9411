// Measures a press on the hub beside one on a bare relay.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { startServer } from '../child.ts';
import { connectButton, enroll } from './buttons.ts';
import { CROWD, contest } from './contest.ts';
import {
  BASELINE,
  type BenchHub,
  baselineArguments,
  built,
  compare,
  judge,
  MACHINE,
  megabytesOf,
  startHub,
} from './harness.ts';

/** With `FLUSH_MS`, both get a slower disk. That needs Linux and a C compiler. */
function onSlowDisk(): NodeJS.ProcessEnv {
  if (!process.env.FLUSH_MS) return {};
  const library = built('slow-disk.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, built('../../../sim/bench/slow-disk.c')]);
  return { LD_PRELOAD: library };
}

const env = onSlowDisk();
const ownHub = await startHub({ env });
const { folder, server } = ownHub;
const baselineHub = BASELINE ? await startHub({ env, program: baselineArguments }) : undefined;
const relayServer = await startServer([built('relay.js'), join(folder, 'relay.db')], env);
try {
  for (const [pipe, name] of [
    ['mqtt', 'MQTT'],
    ['ws', 'WebSocket'],
  ] as const) {
    console.log(`\nPress to reply over ${name}, in CBOR. ${MACHINE}.`);
    const buttonsOn = async ({ owner, server }: BenchHub) =>
      (await enroll(owner, CROWD, () => server.addresses[pipe])).map(({ radio }) => radio);
    const buttons = {
      relay: await Promise.all(Array.from({ length: CROWD }, () => connectButton(relayServer.addresses[pipe]))),
      hub: await buttonsOn(ownHub),
      baseline: baselineHub ? await buttonsOn(baselineHub) : [],
    };
    const { hub, relay, baseline } = await contest(buttons);
    judge('Median latency', hub.medianMs / relay.medianMs, "times the relay's", { atMost: 2.5 });
    judge('Throughput', hub.perSecond / relay.perSecond, "times the relay's", { atLeast: 1 });
    if (baselineHub) {
      compare('Median latency', hub.medianMs, baseline.medianMs);
      compare('Throughput', hub.perSecond, baseline.perSecond);
    }
    for (const radio of Object.values(buttons).flat()) radio.cut();
  }
  console.log(`Memory after the load: ${megabytesOf(server).toFixed(0)} MB`);
  if (baselineHub) compare('Memory after the load', megabytesOf(server), megabytesOf(baselineHub.server));
} finally {
  await Promise.all([relayServer.kill(), ownHub.stop(), baselineHub?.stop()]);
}
