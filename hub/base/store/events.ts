// What a commit has to tell, once it is on disk.
import type { Topic } from '../../../protocol/topics.ts';
import type { News } from '../../features/replicas/messages.ts';
import type { Database } from './tables.ts';

export interface Changes {
  topics: Set<Topic>;
  news: News[];
}

const noted = new WeakMap<Database, Changes>();

export function beginChanges(tx: Database): Changes {
  const changes = { topics: new Set<Topic>(), news: [] };
  noted.set(tx, changes);
  return changes;
}

/** Has the store tell watchers of a topic. */
export function noteChange(tx: Database, topic: Topic): void {
  noted.get(tx)?.topics.add(topic);
}

/** Has the store tell the replicas that share its database, if there are any. */
export function tellReplicas(tx: Database, news: News): void {
  noted.get(tx)?.news.push(news);
}
