import { z } from 'zod';

export const DEFAULT_PAGE_SIZE = 20;
export const MAX_PAGE_SIZE = 1000;

export const pageRequest = z.object({
  limit: z.int().min(1).max(MAX_PAGE_SIZE).optional(),
  /** The `nextCursor` of the page before. */
  cursor: z.string().max(128).optional(),
});

export type PageRequest = z.infer<typeof pageRequest>;

export interface Page<Item> {
  data: Item[];
  meta: { hasMore: boolean; nextCursor?: string };
}
