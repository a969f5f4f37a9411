// Measures what many devices cost: memory while they are idle, and time when they all reconnect at once.
import { setTimeout as sleep } from 'node:timers/promises';
import { generateProofKey, LINK_METHOD, signProof, verifyProof } from '../../protocol/proof.ts';
import { startServer } from '../child.ts';
import { connectButton, enroll, pressRepeatedly } from './buttons.ts';
import { judge, MACHINE, megabytesOf, serveArguments, startHub } from './harness.ts';

const FLEETS = [1000, 10_000];
const RECONNECTS = 5000;
const SETTLE_MS = 10_000;

/** Milliseconds to verify `count` proofs in sequence, each signed by a different key. */
async function costOfProofs(count: number): Promise<number> {
  const subject = { method: LINK_METHOD, url: 'hub', token: 'token' };
  const sign = async () => signProof(await generateProofKey({ extractable: false }), { ...subject, nowMs: Date.now() });
  const proofs = await Promise.all(Array.from({ length: count }, sign));
  const began = performance.now();
  for (const proof of proofs) await verifyProof(proof, subject);
  return performance.now() - began;
}

console.log(`\nDevices that connect by MQTT and by WebSocket in turn, all from one address. ${MACHINE}.\n`);
const { folder, server, owner, stop } = await startHub();
const pipeOf = (number: number) => (number % 2 === 0 ? 'mqtt' : 'ws');
const identities = [];
for (const { radio, identity } of await enroll(owner, Math.max(...FLEETS), (n) => server.addresses[pipeOf(n)])) {
  radio.cut();
  identities.push(identity);
}
await stop();

/** The same hub after a restart, with its rate limits on. */
const restart = () => startServer(serveArguments(folder));

for (const size of FLEETS) {
  const hub = await restart();
  await sleep(SETTLE_MS);
  const idle = megabytesOf(hub);
  const radios = [];
  for (const [number, identity] of identities.slice(0, size).entries()) {
    const radio = await connectButton(hub.addresses[pipeOf(number)], identity);
    await pressRepeatedly(radio, 1);
    radios.push(radio);
  }
  await sleep(SETTLE_MS);
  judge(`Memory for each of ${size}`, ((megabytesOf(hub) - idle) * 1000) / size, 'kB', { atMost: 50 });
  for (const radio of radios) radio.cut();
  await hub.kill();
}

const proofsMs = await costOfProofs(RECONNECTS);
const hub = await restart();
const began = performance.now();
const reconnects = await Promise.allSettled(
  identities.slice(0, RECONNECTS).map((identity, number) => connectButton(hub.addresses[pipeOf(number)], identity)),
);
const reconnectMs = performance.now() - began;
const refusals = reconnects.flatMap((each) => (each.status === 'rejected' ? String(each.reason) : []));
console.log(
  `\n${RECONNECTS} at once are ready in ${reconnectMs.toFixed(0)} ms. Their proofs alone take ${proofsMs.toFixed(0)} ms.`,
);
judge('All ready in', reconnectMs / proofsMs, 'times that', { atMost: 3 });
judge('Turned away', refusals.length, ['devices', ...new Set(refusals)].join(' '), { atMost: 0 });
await hub.kill();
