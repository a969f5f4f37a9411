// What the hub counts for Prometheus. No label names a device or a session, so a fleet adds no series.

import { SECOND_MS } from '../../../protocol/constants.ts';
import type { Hooks } from '../../base/telemetry/hooks.ts';

export const COUNTERS = {
  aip_invocations_total: { help: 'Invocations that have ended.', labelNames: ['agent', 'outcome'] },
  aip_stage_seconds_total: { help: 'Time that invocations have spent in each stage.', labelNames: ['stage'] },
  aip_refusals_total: { help: 'Devices and their requests that were turned away.', labelNames: ['code'] },
  aip_delegations_refused_total: { help: 'Delegations that were not allowed.', labelNames: [] },
  aip_audit_entries_signed_total: { help: 'Entries put under a checkpoint.', labelNames: [] },
};

/** The upper bounds of the histogram of durations. */
export const BUCKET_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600];

interface Count {
  counter: keyof typeof COUNTERS;
  labels: string[];
  amount: number;
}

/** The histogram of one agent's invocations. */
export interface Durations {
  /** For each of `BUCKET_SECONDS`, how many took at most that long. */
  atMost: number[];
  count: number;
  totalSeconds: number;
}

/**
 * Adds up what has happened, in memory that does not grow with time. A hub that nobody scrapes thus
 * never loads the Prometheus client, and one that is scraped loses nothing from before the first scrape.
 */
export class Tally {
  /** By agent, since the hub started. */
  readonly durations = new Map<string, Durations>();
  readonly #counts = new Map<string, Count>();

  readonly hooks: Hooks['metrics'] = {
    onInvocationDuration: ({ agent, outcome, durationMs, stages }) => {
      this.#count('aip_invocations_total', [agent, outcome]);
      this.#time(agent, durationMs / SECOND_MS);
      for (const { name, ms } of stages) this.#count('aip_stage_seconds_total', [name], ms / SECOND_MS);
    },
    onDeviceRefused: ({ code }) => this.#count('aip_refusals_total', [code]),
    onDelegationDenied: () => this.#count('aip_delegations_refused_total', []),
    onCheckpointCreated: ({ entryCount }) => this.#count('aip_audit_entries_signed_total', [], entryCount),
  };

  /** Returns what the counters have gained since the last call. */
  takeCounts(): Count[] {
    const taken = [...this.#counts.values()];
    this.#counts.clear();
    return taken;
  }

  #count(counter: Count['counter'], labels: string[], amount = 1): void {
    const key = `${counter} ${labels}`;
    const count = this.#counts.get(key) ?? { counter, labels, amount: 0 };
    count.amount += amount;
    this.#counts.set(key, count);
  }

  #time(agent: string, seconds: number): void {
    const durations = this.durations.get(agent) ?? { atMost: [], count: 0, totalSeconds: 0 };
    durations.atMost = BUCKET_SECONDS.map((bound, index) => (durations.atMost[index] ?? 0) + Number(seconds <= bound));
    durations.count++;
    durations.totalSeconds += seconds;
    this.durations.set(agent, durations);
  }
}
