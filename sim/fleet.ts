import { memoryStorage } from '../clients/sdk/platform.ts';
import { MODELS, type Outcome, SimulatedDevice } from './device.ts';
import { type Fault, Luck } from './faults.ts';

export interface FleetOptions {
  addresses: { ws: string; mqtt: string };
  devices: number;
  /** In all. They are shared out evenly. */
  presses: number;
  seed: number;
  faults: readonly Fault[];
  /** Makes the invite for the device of this number. */
  invite(device: number): Promise<string>;
  /** Called after each press has its outcome. */
  onProgress?(done: number): void;
  onPaired?(deviceId: string): void;
  signal?: AbortSignal;
}

export interface FleetReport {
  /** By prompt. Every press has a prompt of its own. */
  outcomes: Map<string, Outcome>;
  struck: Partial<Record<Fault, number>>;
}

/** Every fifth device is a phone and the rest are buttons. Each presses again as soon as it has an outcome. */
export async function runFleet(options: FleetOptions): Promise<FleetReport> {
  const { addresses, presses, seed, faults, signal } = options;
  const report: FleetReport = { outcomes: new Map(), struck: {} };
  const members: { device: SimulatedDevice; luck: Luck }[] = [];
  for (let number = 0; number < options.devices; number++) {
    const model = number % 5 === 4 ? MODELS.phone : MODELS.button;
    const luck = new Luck({ seed: seed * 100_003 + number, faults });
    const identity = {
      name: `Fleet ${model.kind} ${number}`,
      flash: memoryStorage(),
      invite: await options.invite(number),
    };
    const onReady = ({ device }: { device: string }) => options.onPaired?.(device);
    members.push({
      luck,
      device: new SimulatedDevice({ ...model, ...identity, url: addresses[model.pipe], luck, onReady }),
    });
  }

  async function work(device: SimulatedDevice, first: number): Promise<void> {
    device.start();
    for (let press = first; press < presses && !signal?.aborted; press += members.length) {
      // Long enough, and wide enough in its characters, to be split between a button's frames.
      const prompt = `Press ${press}: ${'grüße 🙂 '.repeat(press % 24)}end`;
      report.outcomes.set(prompt, await device.press({ prompt }));
      options.onProgress?.(report.outcomes.size);
    }
  }

  try {
    const aborted = new Promise((resolve) => signal?.addEventListener('abort', resolve));
    await Promise.race([aborted, Promise.all(members.map(({ device }, number) => work(device, number)))]);
  } finally {
    await Promise.all(members.map(({ device }) => device.stop()));
  }
  for (const fault of faults)
    report.struck[fault] = members.reduce((sum, { luck }) => sum + (luck.struck[fault] ?? 0), 0);
  return report;
}

/** Counts outcomes as `answered`, or by their error code. */
export function tally(outcomes: Iterable<Outcome>): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { error } of outcomes) {
    const name = error ? `${error.code}${error.refused ? ' (refused)' : ''}` : 'answered';
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}
