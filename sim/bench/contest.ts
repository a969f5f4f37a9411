// Measures several servers in short alternating rounds, so that a slow spell of the machine affects them all alike.
import { table } from '../../clients/cli/output.ts';
import type { Radio } from '../radio.ts';
import { pressRepeatedly } from './buttons.ts';
import { median, quantile } from './harness.ts';

export const CROWD = 100;
const ROUNDS = 10;
const WARM_UP_PRESSES = 30;
const CROWD_PRESSES_A_ROUND = 10;

export interface Result {
  /** From a press to its whole reply, with one button at work. */
  medianMs: number;
  p99Ms: number;
  /** With all the buttons at work. */
  perSecond: number;
}

/** A contender with no buttons is left out. */
export async function contest<Name extends string>(
  buttonsOf: Record<Name, Radio[]>,
  { lonePresses = 300 } = {},
): Promise<Record<Name, Result>> {
  const contenders = Object.entries<Radio[]>(buttonsOf)
    .filter(([, buttons]) => buttons.length > 0)
    .map(([name, buttons]) => {
      return { name, buttons, latencies: [] as number[], crowdMs: 0 };
    });
  const pressAll = (buttons: Radio[], count: number) =>
    Promise.all(buttons.map((each) => pressRepeatedly(each, count)));
  for (const { buttons } of contenders) await pressAll(buttons, WARM_UP_PRESSES);
  for (let round = 0; round < ROUNDS; round++) {
    for (const each of contenders) {
      each.latencies.push(...(await pressAll(each.buttons.slice(0, 1), lonePresses)).flat());
      const startedAt = performance.now();
      await pressAll(each.buttons, CROWD_PRESSES_A_ROUND);
      each.crowdMs += performance.now() - startedAt;
    }
  }

  const results = contenders.map(({ name, buttons, latencies, crowdMs }) => ({
    name,
    medianMs: median(latencies),
    p99Ms: quantile(latencies, 0.99),
    perSecond: (ROUNDS * buttons.length * CROWD_PRESSES_A_ROUND * 1000) / crowdMs,
  }));
  const figures = table(results, {
    '': ({ name }) => name,
    'MEDIAN MS': ({ medianMs }) => medianMs.toFixed(2),
    'P99 MS': ({ p99Ms }) => p99Ms.toFixed(2),
    [`PRESSES/S, ${CROWD} DEVICES`]: ({ perSecond }) => perSecond.toFixed(0),
  });
  console.log(`\n${figures}\n`);
  return Object.fromEntries<Result>(results.map((each) => [each.name, each])) as Record<Name, Result>;
}
