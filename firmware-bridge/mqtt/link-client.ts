import type { Client } from 'aedes';
import { encodingOf } from '../../protocol/codec.ts';
import { downTopic, LIMITS, upTopic } from '../../protocol/constants.ts';
import type { OpenLink, Pipe } from '../../protocol/pipe.ts';
import type { Connection } from './connection.ts';
import type { Rules } from './rules.ts';

/** The most that a PUBLISH on a link's own topic adds to its payload. */
const PUBLISH_OVERHEAD_BYTES = 64;
const FLUSH_MS = 1000;

/**
 * Makes a link of a connection from its first byte, so that the limits on strangers hold before any CONNECT.
 * `release` ends the link and leaves the connection, for a client that turns out to be a stock device.
 */
export function carryLink(
  client: Client,
  connection: Connection,
  { openLink, ...peer }: Pick<Pipe, 'address' | 'origin'> & { openLink: OpenLink },
): Rules & { release(): void } {
  let lastSend = Promise.resolve();
  let isReleased = false;
  const link = openLink({
    ...peer,
    send(payload, _encoding, done) {
      if (client.closed || !client.connected) return done();
      lastSend = connection.publish(downTopic(client.id), payload).then(done);
    },
    close() {
      if (isReleased) return;
      connection.stopListening();
      const deadline = setTimeout(() => client.close(), FLUSH_MS);
      void lastSend.then(() => {
        clearTimeout(deadline);
        client.close();
      });
    },
  });
  connection.on('close', () => link.closed());

  return {
    expect(bytes) {
      const payloadBytes = bytes - PUBLISH_OVERHEAD_BYTES;
      // The packets before this one may sign the link in, so they go to it first.
      if (payloadBytes > LIMITS.handshakeFrameBytes) setImmediate(() => void link.expect(payloadBytes));
    },
    maySubscribe: (filter) => filter === downTopic(client.id),
    async take({ topic, qos }, payload) {
      if (topic === upTopic(client.id) && qos < 2) return link.receive(payload, encodingOf(payload));
      throw new Error('A link publishes only to its own "up" topic, at QoS 0 or 1.');
    },
    release() {
      isReleased = true;
      link.closed();
    },
  };
}
