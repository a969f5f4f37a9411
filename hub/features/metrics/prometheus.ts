// The hub's figures in Prometheus's format. This file is loaded at the first scrape.

import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { BUCKET_SECONDS, COUNTERS, type Tally } from './tally.ts';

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
  const histogram = new Histogram({
    name: 'aip_invocation_seconds',
    help: 'From a request to its stored reply.',
    labelNames: ['agent'],
    buckets: BUCKET_SECONDS,
    registers,
  });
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

  function scrape(): Promise<string> {
    const { counts, durations } = tally.take();
    for (const { counter, labels, amount } of counts)
      counters
        .get(counter)
        ?.labels(...labels)
        .inc(amount);
    // The mean of a bucket's durations lies in that bucket, so the histogram's counts and its sum come out the same.
    for (const { agent, count, totalSeconds } of durations) {
      for (let observed = 0; observed < count; observed++) histogram.observe({ agent }, totalSeconds / count);
    }
    return registry.metrics();
  }
  return { contentType: registry.contentType, scrape };
}
