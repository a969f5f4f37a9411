import type { Client, PublishPacket } from 'aedes';

/**
 * Authorises and handles the packets of one client of the hub's broker. A client that gives a user name is a stock
 * device, and any other is a link.
 */
export interface ClientHandler {
  /** Reports the length of a packet before its body has arrived, so that an oversized packet can be refused. */
  expect(bytes: number): void;
  maySubscribe(filter: string): boolean;
  /**
   * The client is not read again until this resolves. If it rejects, the client is disconnected with no
   * acknowledgement.
   */
  handlePublish(packet: PublishPacket, payload: Buffer): Promise<void>;
}

export const subscriptionsOf = (client: Client): string[] => Object.keys(Reflect.get(client, 'subscriptions') ?? {});

/** Matches a topic against a filter with wildcards (MQTT 3.1.1, section 4.7). */
export function topicMatches(filter: string, topic: string): boolean {
  const [filterLevels, levels] = [filter.split('/'), topic.split('/')];
  const fixed = filterLevels.at(-1) === '#' ? filterLevels.slice(0, -1) : filterLevels;
  const isLongEnough = fixed === filterLevels ? levels.length === fixed.length : levels.length >= fixed.length;
  return isLongEnough && fixed.every((level, index) => level === '+' || level === levels[index]);
}
