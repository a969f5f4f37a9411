import { expect, it, onTestFinished } from 'vitest';
import { FAULTS } from '../faults.ts';
import { runFleet, tally } from '../fleet.ts';
import { postgresProgram, startPostgres } from '../postgres.ts';
import { hubProcess } from '../testing/command.ts';
import { scriptedModel } from '../testing/model.ts';
import { describeWith } from '../testing/needs.ts';
import { balancerTo } from '../testing/proxy.ts';
import { until } from '../testing/scratch.ts';
import { runSql } from '../testing/storage.ts';

const [DEVICES, PRESSES, KILLS, SESSIONS] = [50, 1000, 12, 10];
const UNLIMITED = { AIP_LIMITS_RATE: 'off' };

/** Runs a fleet with every fault enabled, and repeatedly calls `crash` in the middle of an answer. */
async function survives(hub, addresses, crash) {
  let isDown = false;
  let kills = 0;
  let restarted = Promise.resolve();

  // The agent lives outside the hub, so that its count of calls survives.
  const model = await scriptedModel((call) => {
    call.say(call.prompt.slice(0, 8));
    const isDue = kills < KILLS && model.calls.length >= ((kills + 1) * PRESSES) / (KILLS + 4);
    if (!isDue || isDown) return call.finish(call.prompt.slice(8));
    isDown = true;
    restarted = crash(kills++).then(() => {
      isDown = false;
      call.finish(call.prompt.slice(8));
    });
  });
  await hub.must('POST /agents', { id: 'writer', ...model.agent, sideEffect: 'write' });
  for (let number = 0; number < SESSIONS; number++)
    await hub.must('POST /sessions', { id: `sess_${number}`, name: 'Shared' });

  const { outcomes, faultCounts } = await runFleet({
    addresses,
    devices: DEVICES,
    presses: PRESSES,
    seed: Number(process.env.SEED ?? 7470),
    faults: FAULTS,
    invite: async (number) =>
      (await hub.must('POST /devices/invites', { sessions: [`sess_${number % SESSIONS}`], agents: ['writer'] })).invite,
  });
  await restarted;

  const counts = { interrupted: 0, ...tally(outcomes.values()) };
  console.info({ kills, ...counts, faultCounts });
  expect(outcomes.size).toBe(PRESSES);
  for (const fault of FAULTS) expect(faultCounts[fault], fault).toBeGreaterThan(0);

  const prompts = model.calls.map(({ prompt }) => prompt);
  const ran = new Set(prompts);
  expect(prompts).toHaveLength(ran.size);

  // A press that was not answered was cut off by a kill, or lost its age in a power cut before the hub had it.
  for (const [prompt, { text, error }] of outcomes) {
    if (!error) expect([text, ran.has(prompt)]).toEqual([prompt, true]);
    else if (error.refused) expect([error.code, ran.has(prompt)]).toEqual(['stale', false]);
    else expect(error.code).toBe('interrupted');
  }
  expect(counts.interrupted).toBeLessThanOrEqual(KILLS * SESSIONS);

  const count = async (rows) => Number((await runSql(hub, `select count(*) as count from ${rows}`))[0].count);
  await until(async () => (await count('invocations where ending is null')) === 0);
  const stored = counts.answered + counts.interrupted;
  expect([await count('invocations'), await count('blocks')]).toEqual([stored, counts.answered]);
  expect(await count("audit where kind = 'invocation'")).toBe(stored);
  expect(await hub.must('POST /audit/verify')).toMatchObject({ ok: true });
  return { kills, ...counts };
}

it('ends every accepted press, and runs none twice, through every fault and a dozen SIGKILLs', async () => {
  const hub = await hubProcess({ env: UNLIMITED });
  const { kills, interrupted } = await survives(hub, hub.addresses, () => hub.kill().then(hub.start));
  expect(kills).toBe(KILLS);
  expect(interrupted).toBeGreaterThanOrEqual(KILLS);
});

describeWith(
  { probe: [postgresProgram('initdb'), '--version'], install: 'apt-get install postgresql' },
  'two replicas',
  () => {
    it('do the same behind a load balancer, while they and their database crash in turn', async () => {
      const database = await startPostgres();
      onTestFinished(database.stop);
      const env = { ...UNLIMITED, AIP_STORAGE: database.url, AIP_REPLICAS_LEASE_MS: '2000' };
      const hubs = await Promise.all([hubProcess({ env }), hubProcess({ env })]);
      const [ws, mqtt] = await Promise.all(
        ['ws', 'mqtt'].map((pipe) => balancerTo(hubs.map((hub) => hub.addresses[pipe]))),
      );
      const crashes = [
        () => database.crash().then(database.start),
        ...hubs.map((hub) => () => hub.kill().then(hub.start)),
      ];
      const { kills } = await survives(hubs[0], { ws, mqtt }, (number) => crashes[number % crashes.length]());
      // The other replica keeps working during a restart, so the presses may run out first.
      expect(kills).toBeGreaterThanOrEqual(2 * crashes.length);
      for (const hub of hubs) expect(hub.log()).not.toContain('unexpected error');
    });
  },
);
