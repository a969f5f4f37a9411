import { once } from 'node:events';
import { expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { testHub } from '../../../sim/testing/hub.ts';

it('finds a half-open connection by its missing pong, and keeps one that answers', async () => {
  const hub = await testHub({ links: { heartbeatMs: 30_000 } });
  const [alive, dead] = await Promise.all(
    [true, false].map(async (autoPong) => {
      const socket = new WebSocket(hub.addresses.ws, { autoPong });
      await once(socket, 'open');
      for (const frame of [
        { type: 'hello', v: 1 },
        { type: 'auth', apiKey: hub.ownerKey },
      ]) {
        socket.send(JSON.stringify(frame));
        await once(socket, 'message');
      }
      return socket;
    }),
  );
  // The hub's pong shows that it has read everything sent before the ping.
  const roundTrip = () => once(alive, 'pong', alive.ping());
  hub.clock.advance(30_000);
  await Promise.all([once(alive, 'ping'), once(dead, 'ping')]);
  await roundTrip();
  hub.clock.advance(30_000);
  await once(dead, 'close');
  await roundTrip();
  expect(alive.readyState).toBe(WebSocket.OPEN);
});

it.each([
  ['from a page elsewhere', { origin: 'https://evil.example' }],
  ['to a name that was rebound to loopback', { headers: { host: 'evil.example' } }],
])('refuses a WebSocket %s', async (_, options) => {
  const hub = await testHub();
  await expect(once(new WebSocket(hub.addresses.ws, options), 'open')).rejects.toThrow('403');
});
