import type { Topic } from '../../protocol/topics.ts';
import type { Database } from './tables.ts';

const noted = new WeakMap<Database, Set<Topic>>();

/** Has the store tell watchers of a topic, once this commit is on disk. */
export function noteChange(tx: Database, topic: Topic): void {
  noted.set(tx, (noted.get(tx) ?? new Set<Topic>()).add(topic));
}

export function takeChanges(tx: Database): Iterable<Topic> {
  const topics = noted.get(tx) ?? [];
  noted.delete(tx);
  return topics;
}
