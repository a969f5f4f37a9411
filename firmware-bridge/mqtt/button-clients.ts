import type { Client } from 'aedes';
import { tooManyBytes } from '../../protocol/bytes.ts';
import { LIMITS } from '../../protocol/constants.ts';
import type { ButtonRouter } from '../buttons/button-router.ts';
import { type ClientHandler, subscriptionsOf, topicMatches } from './client-handler.ts';
import type { Connection } from './connection.ts';

const MAX_CLIENTS_PER_LOGIN = 256;
const MAX_SUBSCRIPTIONS = 64;

/** The logins of stock devices, which the hub stores. */
export interface Logins {
  verifyPassword(username: string, password: string): boolean;
  replyTopicsOf(username: string): string[];
}

interface ConnectedClient {
  client: Client;
  connection: Connection;
  address: string;
}

/**
 * The stock devices connected to the hub's broker. Their firmware publishes many unrelated messages, so a message that
 * matches no button is ignored, not treated as an error.
 */
export class ButtonClients {
  readonly #logins: Logins;
  readonly #router: ButtonRouter;
  readonly #byLogin = new Map<string, Set<ConnectedClient>>();

  constructor({ logins, router }: { logins: Logins; router: ButtonRouter }) {
    this.#logins = logins;
    this.#router = router;
  }

  /** Returns `undefined` if the login is wrong. */
  logIn(connected: ConnectedClient, username: string, password: string): ClientHandler | undefined {
    if (!this.#logins.verifyPassword(username, password)) return undefined;
    const { client, connection, address } = connected;
    const clients = (this.#byLogin.get(username) ?? new Set<ConnectedClient>()).add(connected);
    this.#byLogin.set(username, clients);
    connection.on('close', () => clients.delete(connected));
    const [oldest] = clients;
    if (clients.size > MAX_CLIENTS_PER_LOGIN) oldest?.client.close();
    return {
      expect(bytes) {
        if (bytes > LIMITS.pipeBytes) client.emit('error', tooManyBytes('A packet', LIMITS.pipeBytes));
      },
      // Only replies are ever sent to a client. Other filters are still granted, unless they start with `aip/`, `$` or
      // a wildcard, because some firmware starts over if its own command topic is refused.
      maySubscribe: (filter) =>
        subscriptionsOf(client).length < MAX_SUBSCRIPTIONS &&
        (!/^(aip\/|[#+$])/.test(filter) ||
          this.#logins.replyTopicsOf(username).some((topic) => topicMatches(filter, topic))),
      handlePublish: ({ topic, retain, qos, dup, messageId = 0 }, payload) => {
        const packet = qos > 0 ? { id: messageId, isResent: dup } : undefined;
        const message = { topic, payload, username, address, packet, ...(retain && { retained: 'flagged' as const }) };
        this.#router.offerToLearners(message);
        return this.#router.route(message);
      },
    };
  }

  /** Publishes to the login's clients that subscribe to the topic. Returns false if there are none. */
  async publish(username: string, topic: string, text: string): Promise<boolean> {
    const subscribers = [...(this.#byLogin.get(username) ?? [])].filter(({ client }) =>
      subscriptionsOf(client).some((filter) => topicMatches(filter, topic)),
    );
    if (subscribers.length === 0) return false;
    await Promise.race(subscribers.map(({ connection }) => connection.publish(topic, Buffer.from(text))));
    return true;
  }

  disconnect(username: string): void {
    for (const { client } of this.#byLogin.get(username) ?? []) client.close();
    this.#byLogin.delete(username);
  }
}
