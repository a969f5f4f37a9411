import type { Client } from 'aedes';
import { tooManyBytes } from '../../protocol/bytes.ts';
import { LIMITS } from '../../protocol/constants.ts';
import type { ButtonRouter } from '../buttons/button-router.ts';
import type { Connection } from './connection.ts';
import { filtersOf, matches, type Rules } from './rules.ts';

const MAX_CLIENTS_OF_A_LOGIN = 256;
const MAX_SUBSCRIPTIONS = 64;

/** The logins of stock devices, which the hub keeps. */
export interface Logins {
  isPassword(username: string, password: string): boolean;
  replyTopicsOf(username: string): string[];
}

interface Visitor {
  client: Client;
  connection: Connection;
  address: string;
}

/** Stock devices on the hub's broker. They are built to chatter, so whatever is not for the hub is dropped in silence. */
export class ButtonClients {
  readonly #logins: Logins;
  readonly #switchboard: ButtonRouter;
  readonly #byLogin = new Map<string, Set<Visitor>>();

  constructor({ logins, switchboard }: { logins: Logins; switchboard: ButtonRouter }) {
    this.#logins = logins;
    this.#switchboard = switchboard;
  }

  /** Gives nothing if the login is wrong. */
  admit(visitor: Visitor, username: string, password: string): Rules | undefined {
    if (!this.#logins.isPassword(username, password)) return undefined;
    const { client, connection, address } = visitor;
    const visitors = (this.#byLogin.get(username) ?? new Set<Visitor>()).add(visitor);
    this.#byLogin.set(username, visitors);
    connection.on('close', () => visitors.delete(visitor));
    const [oldest] = visitors;
    if (visitors.size > MAX_CLIENTS_OF_A_LOGIN) oldest?.client.close();
    return {
      expect(bytes) {
        if (bytes > LIMITS.pipeBytes) client.emit('error', tooManyBytes('A packet', LIMITS.pipeBytes));
      },
      // Nothing but replies is ever sent. Still, some firmware starts over if its own command topic is refused.
      maySubscribe: (filter) =>
        filtersOf(client).length < MAX_SUBSCRIPTIONS &&
        (!/^(aip\/|[#+$])/.test(filter) ||
          this.#logins.replyTopicsOf(username).some((topic) => matches(filter, topic))),
      take: ({ topic, retain, qos, dup, messageId = 0 }, payload) => {
        const packet = qos > 0 ? { id: messageId, isResent: dup } : undefined;
        const message = { topic, payload, username, address, packet, ...(retain && { retained: 'flagged' as const }) };
        this.#switchboard.overhear(message);
        return this.#switchboard.hear(message);
      },
    };
  }

  /** Tells whether any client of the login had subscribed to it. */
  async publish(username: string, topic: string, text: string): Promise<boolean> {
    const readers = [...(this.#byLogin.get(username) ?? [])].filter(({ client }) =>
      filtersOf(client).some((filter) => matches(filter, topic)),
    );
    if (readers.length === 0) return false;
    await Promise.race(readers.map(({ connection }) => connection.publish(topic, Buffer.from(text))));
    return true;
  }

  dismiss(username: string): void {
    for (const { client } of this.#byLogin.get(username) ?? []) client.close();
    this.#byLogin.delete(username);
  }
}
