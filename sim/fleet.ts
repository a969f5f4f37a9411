import { memoryStorage } from '../clients/sdk/platform.ts';
import { MODELS, type Outcome, SimulatedDevice } from './device.ts';
import { type Fault, FaultInjector } from './faults.ts';

export interface FleetOptions {
  addresses: { ws: string; mqtt: string };
  devices: number;
  /** The total number of presses, divided evenly among the devices. */
  presses: number;
  seed: number;
  faults: readonly Fault[];
  /** Creates the invite for the device with this index. */
  invite(device: number): Promise<string>;
  /** Called after each press has its outcome. */
  onProgress?(done: number): void;
  onPaired?(deviceId: string): void;
  signal?: AbortSignal;
}

export interface FleetReport {
  /** Keyed by prompt, which is unique to each press. */
  outcomes: Map<string, Outcome>;
  faultCounts: Partial<Record<Fault, number>>;
}

/** Every fifth device is a phone and the rest are buttons. Each presses again as soon as it has an outcome. */
export async function runFleet(options: FleetOptions): Promise<FleetReport> {
  const { addresses, presses, seed, faults, signal } = options;
  const report: FleetReport = { outcomes: new Map(), faultCounts: {} };
  const members: { device: SimulatedDevice; injector: FaultInjector }[] = [];
  for (let number = 0; number < options.devices; number++) {
    const model = number % 5 === 4 ? MODELS.phone : MODELS.button;
    const injector = new FaultInjector({ seed: seed * 100_003 + number, faults });
    const identity = {
      name: `Fleet ${model.kind} ${number}`,
      flash: memoryStorage(),
      invite: await options.invite(number),
    };
    const onReady = ({ device }: { device: string }) => options.onPaired?.(device);
    members.push({
      injector,
      device: new SimulatedDevice({ ...model, ...identity, url: addresses[model.pipe], injector, onReady }),
    });
  }

  async function work(device: SimulatedDevice, first: number): Promise<void> {
    device.start();
    for (let press = first; press < presses && !signal?.aborted; press += members.length) {
      // The prompt is long and has multi-byte characters, so that the reply is split across a button's frames.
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
    report.faultCounts[fault] = members.reduce((sum, { injector }) => sum + (injector.counts[fault] ?? 0), 0);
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
