import { Histogram, Registry } from 'prom-client';
import { expect, it } from 'vitest';
import { createExporter } from './prometheus.ts';
import { BUCKET_SECONDS, Tally } from './tally.ts';

it('writes the histogram of durations exactly as prom-client would', async () => {
  const [tally, registry] = [new Tally(), new Registry()];
  const { scrape } = createExporter(tally, { links: () => 0, running: () => 0, isWritable: () => true });
  const reference = new Histogram({
    name: 'aip_invocation_seconds',
    help: 'From a request to its stored reply.',
    labelNames: ['agent'],
    buckets: BUCKET_SECONDS,
    registers: [registry],
  });
  const histogramIn = (text) => text.slice(text.indexOf('# HELP aip_invocation_seconds'));
  expect(histogramIn(await scrape())).toBe(await registry.metrics());

  // Durations on a bucket's bound, between two bounds, and past the last.
  const batches = { echo: [...Array(10).fill(1), 0, 250], model: [1234.5, 700_000] };
  for (const [agent, durations] of Object.entries(batches)) {
    for (const durationMs of durations) {
      tally.hooks.onInvocationDuration({ agent, outcome: 'completed', durationMs, stages: [] });
      reference.observe({ agent }, durationMs / 1000);
    }
    expect(histogramIn(await scrape())).toBe(await registry.metrics());
  }
});
