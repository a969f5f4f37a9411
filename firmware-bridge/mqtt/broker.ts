import type { Socket } from 'node:net';
import { Aedes, type AedesOptions, type Client } from 'aedes';
import { tooManyBytes } from '../../protocol/bytes.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { AIPError, asAIPError } from '../../protocol/errors.ts';
import type { OpenLink } from '../../protocol/pipe.ts';
import type { ButtonClients } from './button-clients.ts';
import { Connection } from './connection.ts';
import { carryLink } from './link-client.ts';
import type { Rules } from './rules.ts';

const LINK_ID = /^[A-Za-z0-9]{16,23}$/;
const CONNACK = { identifierRejected: 2, badUserName: 4 };
const MAX_CLIENT_ID_CHARS = 256;

/** Takes the clients that log in with a user name, which a link never has. */
export interface LoginClients {
  /** Returns `undefined` if the login is wrong. */
  admit: ButtonClients['admit'];
  /** One of these clients has subscribed to a topic. */
  onSubscription(): void;
}

export interface BrokerOptions {
  openLink: OpenLink;
  logins: LoginClients[];
  /** The hub's HTTP origin, for a device that reached the broker at this address. */
  originAt(localAddress: string): string;
  onRefusal(address: string, reason: AIPError): void;
}

export interface Broker {
  accept(socket: Socket): void;
  close(): Promise<void>;
}

interface Peer {
  connection: Connection;
  address: string;
  link: ReturnType<typeof carryLink>;
  rules: Rules;
}

/** The embedded MQTT broker. Each client is a link or a stock device, and no message ever passes from one to another. */
export async function createBroker(options: BrokerOptions): Promise<Broker> {
  const peers = new Map<Client, Peer>();
  const aedes = await Aedes.createBroker(hooks(peers, options));
  // A message has been dealt with by the time aedes would route it, so it routes none. The last argument is its callback.
  aedes.publish = (...given: unknown[]) => {
    const done = given.at(-1);
    if (typeof done === 'function') done();
  };
  function report(client: Client, error: Error): void {
    const peer = peers.get(client);
    if (peer && !client.closed) options.onRefusal(peer.address, asAIPError(error, 'bad_frame'));
  }
  aedes.on('clientError', report).on('connectionError', report);
  aedes.on('subscribe', (_, client) => {
    if (!LINK_ID.test(client.id)) for (const each of options.logins) each.onSubscription();
  });

  function accept(socket: Socket): void {
    const connection = new Connection(socket);
    const client = aedes.handle(connection);
    const address = socket.remoteAddress ?? '';
    const origin = options.originAt(socket.localAddress ?? '');
    const link = carryLink(client, connection, { address, origin, openLink: options.openLink });
    const peer: Peer = { connection, address, link, rules: link };
    peers.set(client, peer);
    connection.on('close', () => peers.delete(client));

    let packets = 0;
    connection.on('packet', (bytes: number) => {
      const isConnect = packets++ === 0;
      if (bytes <= LIMITS.handshakeFrameBytes) return;
      if (isConnect) client.emit('error', tooManyBytes('A CONNECT', LIMITS.handshakeFrameBytes));
      else if (client.connected) peer.rules.expect(bytes);
      else client.once('connected', () => peer.rules.expect(bytes));
    });
  }

  return {
    accept,
    close() {
      for (const client of peers.keys()) client.close();
      return new Promise((resolve) => aedes.close(resolve));
    },
  };
}

/** aedes admits everyone to everything unless told otherwise. */
function hooks(peers: Map<Client, Peer>, { logins, onRefusal }: BrokerOptions): AedesOptions {
  return {
    maxClientsIdLength: MAX_CLIENT_ID_CHARS,
    preConnect(_client, packet, done) {
      packet.will = undefined;
      packet.clean = true;
      // A second client with an id pushes out the first, so each login has ids of its own.
      if (packet.username && packet.clientId) packet.clientId = `${packet.username}/${packet.clientId}`;
      done(null, true);
    },
    authenticate(client, username, password, done) {
      const peer = peers.get(client);
      function refuse(returnCode: number, message: string, hint: string): void {
        const error = new AIPError('unauthorized', message, { hint });
        if (peer && peers.delete(client)) onRefusal(peer.address, error);
        done(Object.assign(error, { returnCode }), false);
      }
      const hint = 'A stock button needs the login that `aip buttons add` printed.';
      if (!username) {
        if (LINK_ID.test(client.id)) return done(null, true);
        return refuse(
          CONNACK.identifierRejected,
          'With no user name, the client id must be 16 to 23 letters and digits.',
          hint,
        );
      }
      let rules: Rules | undefined;
      for (const each of logins) rules ??= peer && each.admit({ ...peer, client }, username, String(password ?? ''));
      if (!peer || !rules) return refuse(CONNACK.badUserName, 'The MQTT user name or password is wrong.', hint);
      peer.rules = rules;
      peer.link.release();
      done(null, true);
    },
    authorizeSubscribe(client, subscription, done) {
      done(null, peers.get(client)?.rules.maySubscribe(subscription.topic) ? subscription : null);
    },
    authorizePublish(client, packet, done) {
      const rules = client && peers.get(client)?.rules;
      if (!rules) return done(new Error('The client has gone.'));
      const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload;
      rules.take(packet, payload).then(() => done(), done);
    },
  };
}
