// The hub's figures for Prometheus. No label names a device or a session, so a fleet adds no series.
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { SECOND_MS } from '../../../protocol/constants.ts';
import type { Hooks } from '../../base/telemetry/hooks.ts';

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600];

/** What is read at each scrape. */
export interface Levels {
  links(): number;
  running(): number;
  isWritable(): boolean;
}

export interface Metrics {
  hooks: Hooks;
  contentType: string;
  scrape(): Promise<string>;
}

export function createMetrics(levels: Levels): Metrics {
  const registry = new Registry();
  const own = <Label extends string>(name: string, help: string, ...labelNames: Label[]) => ({
    name,
    help,
    labelNames,
    registers: [registry],
  });
  const invocations = new Counter(own('aip_invocations_total', 'Invocations that have ended.', 'agent', 'outcome'));
  const durations = new Histogram({
    ...own('aip_invocation_seconds', 'From a request to its stored reply.', 'agent'),
    buckets: SECONDS,
  });
  const stageTimes = new Counter(
    own('aip_stage_seconds_total', 'Time that invocations have spent in each stage.', 'stage'),
  );
  const refusals = new Counter(own('aip_refusals_total', 'Devices and their requests that were turned away.', 'code'));
  const denials = new Counter(own('aip_delegations_refused_total', 'Delegations that were not allowed.'));
  const signed = new Counter(own('aip_audit_entries_signed_total', 'Entries put under a checkpoint.'));

  const gauges: [name: string, help: string, read: () => number][] = [
    ['aip_links', 'Open links, signed in or not.', levels.links],
    ['aip_invocations_running', 'Invocations that are waiting or running.', levels.running],
    ['aip_storage_up', '1 while the database can be written.', () => Number(levels.isWritable())],
    ['process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss()],
    ['process_start_time_seconds', 'When the process started.', () => Math.round(performance.timeOrigin / SECOND_MS)],
  ];
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({ ...own(name, help), collect: () => gauge.set(read()) });
  }

  const metrics: Hooks['metrics'] = {
    onInvocationDuration({ agent, outcome, durationMs, stages }) {
      invocations.inc({ agent, outcome });
      durations.observe({ agent }, durationMs / SECOND_MS);
      for (const { name, ms } of stages) stageTimes.inc({ stage: name }, ms / SECOND_MS);
    },
    onDeviceRefused: ({ code }) => refusals.inc({ code }),
    onDelegationDenied: () => denials.inc(),
    onCheckpointCreated: ({ entryCount }) => signed.inc(entryCount),
  };
  return { hooks: { metrics }, contentType: registry.contentType, scrape: () => registry.metrics() };
}
