import { z } from 'zod';

export const USAGE_DAYS = 90;
export const usageRequest = z.object({ days: z.int().min(1).max(USAGE_DAYS).optional() });

export interface Tally {
  invocations: number;
  failed: number;
  inputTokens: number;
  outputTokens: number;
}

/** The lists have the busiest first. */
export interface UsageReport
  extends Record<'devices' | 'agents' | 'sessions', (Tally & { id: string; name: string })[]> {
  /** Those in which anything happened, in order. By the hour, so that a reader can add up its own days. */
  hours: (Tally & { at: string })[];
}
