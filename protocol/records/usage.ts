import { z } from 'zod';

export const USAGE_DAYS = 90;
export const usageRequest = z.object({ days: z.int().min(1).max(USAGE_DAYS).optional() });

export interface Tally {
  invocations: number;
  failed: number;
  inputTokens: number;
  outputTokens: number;
}

/** `devices`, `agents` and `sessions` list the busiest first. */
export interface UsageReport
  extends Record<'devices' | 'agents' | 'sessions', (Tally & { id: string; name: string })[]> {
  /**
   * The hours that had any invocation, in order. Totals are hourly so that a client can sum days in its own time zone.
   */
  hours: (Tally & { at: string })[];
}
