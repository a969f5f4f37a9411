// Measures the hub beside a bare relay. They take turns in short rounds, so that the machine's moods fall on both.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { table } from '../../clients/cli/output.ts';
import { type Server, startServer } from '../child.ts';
import type { Radio } from '../radio.ts';
import { connectButton, pressRepeatedly } from './presser.ts';
import { built, quantile, startHub } from './rig.ts';

const BUTTONS = 50;
const ROUNDS = 10;
const WARM_UP_PRESSES = 2000;
const LONE_PRESSES_A_ROUND = 300;
const CROWD_PRESSES_A_ROUND = 10;
const SETTLE_MS = 2000;
const TARGETS = { latencyRatio: 2.5, idleMegabytes: 110 };

interface Contender {
  name: string;
  buttons: Radio[];
  latencies: number[];
  crowdMs: number;
}

const median = ({ latencies }: Contender) => quantile(latencies, 0.5);
const perSecond = ({ crowdMs }: Contender) => (ROUNDS * BUTTONS * CROWD_PRESSES_A_ROUND * 1000) / crowdMs;

function megabytesOf({ pid }: Server): number {
  const kibibytes =
    process.platform === 'linux'
      ? /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' });
  return (Number(kibibytes) * 1024) / 1e6;
}

async function contender(name: string, connect: () => Promise<Radio>): Promise<Contender> {
  const buttons: Radio[] = [];
  while (buttons.length < BUTTONS) buttons.push(await connect());
  await Promise.all(buttons.map((button) => pressRepeatedly(button, WARM_UP_PRESSES / BUTTONS)));
  return { name, buttons, latencies: [], crowdMs: 0 };
}

async function playRound(each: Contender): Promise<void> {
  const [lone] = each.buttons;
  if (lone) each.latencies.push(...(await pressRepeatedly(lone, LONE_PRESSES_A_ROUND)));
  const startedAt = performance.now();
  await Promise.all(each.buttons.map((button) => pressRepeatedly(button, CROWD_PRESSES_A_ROUND)));
  each.crowdMs += performance.now() - startedAt;
}

const { folder, server: hubServer, owner, stop } = await startHub();
const relayServer = await startServer([built('relay.js'), join(folder, 'relay.db')]);
try {
  await sleep(SETTLE_MS);
  const idleMegabytes = megabytesOf(hubServer);
  await owner.agents.add({ id: 'echo', type: 'echo' });
  const hub = await contender('hub', async () => {
    const session = await owner.sessions.create({ name: 'Bench' });
    const { invite } = await owner.devices.invite({ sessions: [session.id], agents: ['echo'] });
    return connectButton(hubServer.addresses.mqtt, invite);
  });
  const relay = await contender('bare relay', () => connectButton(relayServer.addresses.mqtt));
  for (let round = 0; round < ROUNDS; round++) for (const each of [relay, hub]) await playRound(each);

  const ratio = median(hub) / median(relay);
  const figures = table([relay, hub], {
    '': ({ name }) => name,
    'MEDIAN MS': (each) => median(each).toFixed(2),
    'P99 MS': ({ latencies }) => quantile(latencies, 0.99).toFixed(2),
    [`PRESSES/S, ${BUTTONS} BUTTONS`]: (each) => perSecond(each).toFixed(0),
  });
  console.log(
    `Press to reply over MQTT and CBOR. Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}.\n\n${figures}\n`,
  );
  console.log(`Median latency: ${ratio.toFixed(2)} times the relay's (target: at most ${TARGETS.latencyRatio})`);
  console.log(`Throughput:     ${(perSecond(hub) / perSecond(relay)).toFixed(2)} times the relay's`);
  console.log(`Memory, idle:   ${idleMegabytes.toFixed(0)} MB (target: under ${TARGETS.idleMegabytes})`);
  console.log(`Memory, loaded: ${megabytesOf(hubServer).toFixed(0)} MB`);
  if (ratio > TARGETS.latencyRatio || idleMegabytes >= TARGETS.idleMegabytes) process.exitCode = 1;
} finally {
  await relayServer.kill();
  await stop();
}
