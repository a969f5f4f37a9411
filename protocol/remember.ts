/** Adds an id to a set, which forgets its oldest past the limit. */
export function remember(ids: Set<string>, id: string, limit: number): void {
  const [oldest = ''] = ids.add(id);
  if (ids.size > limit) ids.delete(oldest);
}
