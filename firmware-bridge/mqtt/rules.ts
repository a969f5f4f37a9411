import type { Client, PublishPacket } from 'aedes';

/** What one client of the hub's broker may do. It is a link or a stock device, by whether it gives a user name. */
export interface Rules {
  /** Tells of a packet whose length is known before it has arrived. */
  expect(bytes: number): void;
  maySubscribe(filter: string): boolean;
  /** The client is not read again until this resolves. If it rejects, the client is dropped with no acknowledgement. */
  take(packet: PublishPacket, payload: Buffer): Promise<void>;
}

export const filtersOf = (client: Client): string[] => Object.keys(Reflect.get(client, 'subscriptions') ?? {});

/** MQTT 3.1.1, section 4.7. */
export function matches(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const fixed = wanted.at(-1) === '#' ? wanted.slice(0, -1) : wanted;
  const isLongEnough = fixed === wanted ? levels.length === fixed.length : levels.length >= fixed.length;
  return isLongEnough && fixed.every((level, index) => level === '+' || level === levels[index]);
}
