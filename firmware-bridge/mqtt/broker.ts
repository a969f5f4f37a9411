import { createServer, type Server, type Socket } from 'node:net';
import { Aedes, type AedesOptions, type Client } from 'aedes';
import { encodingOf } from '../../protocol/codec.ts';
import { downTopic, LIMITS, MINUTE_MS, upTopic } from '../../protocol/constants.ts';
import type { OpenLink, PipeListener } from '../../protocol/pipe.ts';
import { Connection } from './connection.ts';

const LINK_ID = /^[A-Za-z0-9]{16,23}$/;
/** The most that a PUBLISH on a link's own topic adds to its payload. */
const PUBLISH_OVERHEAD_BYTES = 64;
const FLUSH_MS = 1000;
const CONNACK = { identifierRejected: 2, badUserName: 4 };

export interface BrokerOptions {
  openLink: OpenLink;
  /** The hub's HTTP origin, for a device that reached the broker at this address. */
  originAt(localAddress: string): string;
  onRefusal(address: string, reason: string): void;
}

export interface Broker {
  /** Not yet listening. */
  server: Server;
  close(): Promise<void>;
}

/** The embedded MQTT broker. Each connection is one link, and no message ever passes from one client to another. */
export async function createBroker(options: BrokerOptions): Promise<Broker> {
  const peers = new WeakMap<Client, { link: PipeListener; address: string }>();
  const aedes = await Aedes.createBroker(rules((client) => peers.get(client)?.link));
  // A message has been dealt with by the time aedes would route it, so it routes none. The last argument is its callback.
  aedes.publish = (...given: unknown[]) => {
    const done = given.at(-1);
    if (typeof done === 'function') done();
  };
  const report = (client: Client, error: Error) => options.onRefusal(peers.get(client)?.address ?? '', error.message);
  aedes.on('clientError', report).on('connectionError', report);

  // Nagle's algorithm would add 40 ms to a press. TCP keep-alive finds the dead among clients that set none of MQTT's.
  const server = createServer({ noDelay: true, keepAlive: true, keepAliveInitialDelay: MINUTE_MS }, (socket) => {
    const connection = new Connection(socket);
    const client = aedes.handle(connection);
    peers.set(client, { link: carry(socket, connection, client, options), address: socket.remoteAddress ?? '' });
  });
  return { server, close: () => new Promise((resolve) => aedes.close(resolve)) };
}

/** aedes admits everyone to everything unless told otherwise. */
function rules(linkOf: (client: Client) => PipeListener | undefined): AedesOptions {
  const refusal = (message: string, returnCode: number) => Object.assign(new Error(message), { returnCode });
  return {
    preConnect(_client, packet, done) {
      packet.will = undefined;
      packet.clean = true;
      done(null, true);
    },
    authenticate(client, username, _password, done) {
      if (username) return done(refusal('A link has no user name.', CONNACK.badUserName), false);
      if (LINK_ID.test(client.id)) return done(null, true);
      done(refusal('The client id must be 16 to 23 letters and digits.', CONNACK.identifierRejected), false);
    },
    authorizeSubscribe(client, subscription, done) {
      done(null, subscription.topic === downTopic(client.id) ? subscription : null);
    },
    authorizePublish(client, packet, done) {
      const link = client && packet.topic === upTopic(client.id) && packet.qos < 2 && linkOf(client);
      if (!link) return done(new Error('A link publishes only to its own "up" topic, at QoS 0 or 1.'));
      packet.retain = false;
      const payload = typeof packet.payload === 'string' ? Buffer.from(packet.payload) : packet.payload;
      // aedes reads no more from this client until it hears back.
      void link.receive(payload, encodingOf(payload)).then(() => done());
    },
  };
}

function carry(socket: Socket, connection: Connection, client: Client, options: BrokerOptions): PipeListener {
  let lastSend = Promise.resolve();
  const link = options.openLink({
    address: socket.remoteAddress ?? '',
    origin: options.originAt(socket.localAddress ?? ''),
    send(payload, _encoding, done) {
      if (client.closed || !client.connected) return done();
      lastSend = connection.publish(downTopic(client.id), payload).then(done);
    },
    close() {
      connection.stopListening();
      const deadline = setTimeout(() => client.close(), FLUSH_MS);
      void lastSend.then(() => {
        clearTimeout(deadline);
        client.close();
      });
    },
  });

  let packets = 0;
  connection.on('packet', (bytes: number) => {
    const payloadBytes = bytes - PUBLISH_OVERHEAD_BYTES;
    const isConnect = packets++ === 0;
    if (payloadBytes <= LIMITS.handshakeFrameBytes) return;
    if (isConnect) return client.close();
    // The packets before this one may sign the link in, so they go to it first.
    const announce = () => setImmediate(() => void link.expect(payloadBytes));
    if (client.connected) announce();
    else client.once('connected', announce);
  });
  connection.on('close', () => link.closed());
  return link;
}
