import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { FAULTS } from '../faults.ts';
import { runFleet, tally } from '../fleet.ts';
import { hubProcess } from '../testing/command.ts';
import { puppetModel } from '../testing/model.ts';
import { until } from '../testing/scratch.ts';

const [DEVICES, PRESSES, KILLS, SESSIONS] = [50, 1000, 12, 10];

it('ends every accepted press, and runs none twice, through every fault and a dozen SIGKILLs', {
  timeout: 240_000,
}, async () => {
  const hub = await hubProcess({ env: { AIP_LIMITS_RATE: 'off' } });
  let isHubDown = false;
  let kills = 0;
  let restarted = Promise.resolve();

  // The agent lives outside the hub, so that its count of calls survives. Every so often it kills the hub mid-answer.
  const model = await puppetModel((call) => {
    call.say(call.prompt.slice(0, 8));
    const isDue = kills < KILLS && model.calls.length >= ((kills + 1) * PRESSES) / (KILLS + 4);
    if (!isDue || isHubDown) return call.finish(call.prompt.slice(8));
    kills++;
    isHubDown = true;
    restarted = hub
      .kill()
      .then(hub.start)
      .then(() => {
        isHubDown = false;
      });
  });
  await hub.must('POST /agents', { id: 'writer', ...model.agent, sideEffect: 'write' });
  for (let number = 0; number < SESSIONS; number++)
    await hub.must('POST /sessions', { id: `sess_${number}`, name: 'Shared' });

  const { outcomes, struck } = await runFleet({
    addresses: hub.addresses,
    devices: DEVICES,
    presses: PRESSES,
    seed: Number(process.env.SEED ?? 7470),
    faults: FAULTS,
    invite: async (number) =>
      (await hub.must('POST /devices/invites', { sessions: [`sess_${number % SESSIONS}`], agents: ['writer'] })).invite,
  });
  await restarted;
  const counts = tally(outcomes.values());
  console.info({ kills, ...counts, struck });
  expect([kills, outcomes.size]).toEqual([KILLS, PRESSES]);
  for (const fault of FAULTS) expect(struck[fault], fault).toBeGreaterThan(0);

  const prompts = model.calls.map(({ prompt }) => prompt);
  const ran = new Set(prompts);
  expect(prompts).toHaveLength(ran.size);

  // A press that was not answered was cut off by a kill, or lost its age in a power cut before the hub had it.
  for (const [prompt, { text, error }] of outcomes) {
    if (!error) expect([text, ran.has(prompt)]).toEqual([prompt, true]);
    else if (error.refused) expect([error.code, ran.has(prompt)]).toEqual(['stale', false]);
    else expect(error.code).toBe('interrupted');
  }
  expect(counts.interrupted).toBeGreaterThanOrEqual(KILLS);
  expect(counts.interrupted).toBeLessThanOrEqual(KILLS * SESSIONS);

  const db = new Sqlite(join(hub.data, 'hub.db'), { readonly: true });
  const count = (rows) => db.prepare(`select count(*) from ${rows}`).pluck().get();
  await until(() => count('invocations where ending is null') === 0);
  expect([count('invocations'), count('blocks')]).toEqual([counts.answered + counts.interrupted, counts.answered]);
  db.close();
});
