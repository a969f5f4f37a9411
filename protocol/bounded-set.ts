/** Adds an id to a set, and evicts the oldest id if the set then has more than `limit`. */
export function addBounded(ids: Set<string>, id: string, limit: number): void {
  const [oldest = ''] = ids.add(id);
  if (ids.size > limit) ids.delete(oldest);
}
