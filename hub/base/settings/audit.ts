import { z } from 'zod';
import { HOUR_MS } from '../../../protocol/constants.ts';
import { group } from './group.ts';

const days = z.int().min(1).max(36_500);

export const auditSettings = group({
  checkpointMs: z.int().min(100).max(HOUR_MS).default(10_000).describe('How long an entry may stay unsigned.'),
  keepDays: days.default(365).describe('How long an entry is kept.'),
  maxEntries: z.int().min(1000).default(1_000_000).describe('Beyond this many, the oldest go sooner.'),
  keyDays: days.default(365).describe('How long one key signs before the next takes over.'),
});
