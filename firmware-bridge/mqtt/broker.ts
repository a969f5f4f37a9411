import type { Socket } from 'node:net';
import { Aedes, type AedesOptions, type Client } from 'aedes';
import { tooManyBytes } from '../../protocol/bytes.ts';
import { LIMITS } from '../../protocol/constants.ts';
import { AIPError, asAIPError } from '../../protocol/errors.ts';
import type { OpenLink } from '../../protocol/pipe.ts';
import type { ButtonClients } from './button-clients.ts';
import type { ClientHandler } from './client-handler.ts';
import { Connection } from './connection.ts';
import { attachLink } from './link-client.ts';

const LINK_ID = /^[A-Za-z0-9]{16,23}$/;
const CONNACK = { identifierRejected: 2, badUserName: 4 };
const MAX_CLIENT_ID_CHARS = 256;

/** Handles the MQTT clients that log in with a user name. A link never sends one. */
export interface LoginClients {
  /** Returns `undefined` if the login is wrong. */
  logIn: ButtonClients['logIn'];
  /** Called when a client with a login has subscribed to a topic. */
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
  link: ReturnType<typeof attachLink>;
  handler: ClientHandler;
}

/**
 * Creates the embedded MQTT broker. Each client is a link or a stock device, and the broker never routes a message from
 * one client to another.
 */
export async function createBroker(options: BrokerOptions): Promise<Broker> {
  const peers = new Map<Client, Peer>();
  const aedes = await Aedes.createBroker(accessHooks(peers, options));
  // Disable routing: `authorizePublish` has already handled each message. The last argument is aedes's callback.
  aedes.publish = (...args: unknown[]) => {
    const done = args.at(-1);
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
    const link = attachLink(client, connection, { address, origin, openLink: options.openLink });
    const peer: Peer = { connection, address, link, handler: link };
    peers.set(client, peer);
    connection.on('close', () => peers.delete(client));

    let packets = 0;
    connection.on('packet', (bytes: number) => {
      const isConnect = packets++ === 0;
      if (bytes <= LIMITS.handshakeFrameBytes) return;
      if (isConnect) client.emit('error', tooManyBytes('A CONNECT', LIMITS.handshakeFrameBytes));
      else if (client.connected) peer.handler.expect(bytes);
      else client.once('connected', () => peer.handler.expect(bytes));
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

/** The hooks that restrict clients. By default, aedes lets anyone connect, publish and subscribe. */
function accessHooks(peers: Map<Client, Peer>, { logins, onRefusal }: BrokerOptions): AedesOptions {
  return {
    maxClientsIdLength: MAX_CLIENT_ID_CHARS,
    preConnect(_client, packet, done) {
      packet.will = undefined;
      packet.clean = true;
      // MQTT disconnects a client when another connects with its id. The prefix keeps logins from displacing each
      // other.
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
      const connected = peer && { client, connection: peer.connection, address: peer.address };
      let handler: ClientHandler | undefined;
      for (const each of logins) handler ??= connected && each.logIn(connected, username, String(password ?? ''));
      if (!peer || !handler) return refuse(CONNACK.badUserName, 'The MQTT user name or password is wrong.', hint);
      peer.handler = handler;
      peer.link.release();
      done(null, true);
    },
    authorizeSubscribe(client, subscription, done) {
      done(null, peers.get(client)?.handler.maySubscribe(subscription.topic) ? subscription : null);
    },
    authorizePublish(client, packet, done) {
      const handler = client && peers.get(client)?.handler;
      if (!handler) return done(new Error('The client has gone.'));
      const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload;
      handler.handlePublish(packet, payload).then(() => done(), done);
    },
  };
}
