import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { serveHttp } from './model.ts';

/** A TCP proxy in front of a hub, which can cut its connections or refuse WebSockets as some networks do. */
export async function proxyTo(origin, { webSockets = true } = {}) {
  const sockets = new Set();
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer((near) => {
    sockets.add(near.on('error', () => {}));
    near.once('data', (first) => {
      if (!webSockets && /upgrade: websocket/i.test(first)) return near.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      const far = connect(Number(new URL(origin).port), '127.0.0.1').on('error', () => near.destroy());
      sockets.add(far);
      far.write(first);
      near.pipe(far).pipe(near);
    });
  });
  onTestFinished(cut);
  return { url: await serveHttp(server), cut };
}
