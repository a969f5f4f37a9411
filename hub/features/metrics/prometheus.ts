// The hub's figures in Prometheus's format. This file is loaded at the first scrape.

import { Counter, Gauge, Registry } from 'prom-client';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { BUCKET_SECONDS, COUNTERS, type Durations, type Tally } from './tally.ts';

/** Values that are read at each scrape. */
export interface Gauges {
  links(): number;
  running(): number;
  isWritable(): boolean;
}

export interface Exporter {
  contentType: string;
  scrape(): Promise<string>;
}

export function createExporter(tally: Tally, { links, running, isWritable }: Gauges): Exporter {
  const registry = new Registry();
  const registers = [registry];
  const counters = new Map(
    Object.entries(COUNTERS).map(([name, counter]) => [name, new Counter({ name, ...counter, registers })]),
  );
  const gauges: [name: string, help: string, read: () => number][] = [
    ['aip_links', 'Open links, signed in or not.', links],
    ['aip_invocations_running', 'Invocations that are waiting or running.', running],
    ['aip_storage_up', '1 while the database can be written.', () => Number(isWritable())],
    ['process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss()],
    ['process_start_time_seconds', 'When the process started.', () => Math.round(performance.timeOrigin / SECOND_MS)],
  ];
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({ name, help, registers, collect: () => gauge.set(read()) });
  }

  async function scrape(): Promise<string> {
    for (const { counter, labels, amount } of tally.takeCounts())
      counters
        .get(counter)
        ?.labels(...labels)
        .inc(amount);
    const histogram = formatHistogram(tally.durations);
    return `${await registry.metrics()}\n${histogram}\n`;
  }
  return { contentType: registry.contentType, scrape };
}

/** prom-client's histogram takes one duration at a time and no totals, so this one is written out here. */
function formatHistogram(byAgent: Map<string, Durations>): string {
  const name = 'aip_invocation_seconds';
  const series = [...byAgent].flatMap(([agent, { atMost, count, totalSeconds }]) => {
    const label = `agent=${JSON.stringify(agent)}`;
    return [
      ...BUCKET_SECONDS.map((bound, index) => `${name}_bucket{le="${bound}",${label}} ${atMost[index]}`),
      `${name}_bucket{le="+Inf",${label}} ${count}`,
      `${name}_sum{${label}} ${totalSeconds}`,
      `${name}_count{${label}} ${count}`,
    ];
  });
  return [`# HELP ${name} From a request to its stored reply.`, `# TYPE ${name} histogram`, ...series].join('\n');
}
