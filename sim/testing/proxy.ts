import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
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
      const far = connect(Number(new URL(typeof origin === 'string' ? origin : origin()).port), '127.0.0.1').on(
        'error',
        () => near.destroy(),
      );
      sockets.add(far);
      far.write(first);
      near.pipe(far).pipe(near);
    });
  });
  onTestFinished(cut);
  return { url: await serveHttp(server), cut };
}

/** A TCP load balancer. It deals connections out in turn, and drops one whose hub is down. */
export async function balancerTo(urls) {
  let turn = 0;
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: Number(new URL(urls[turn++ % urls.length]).port), host: '127.0.0.1', noDelay: true });
    pipeline(near, far, near, () => far.destroy());
  });
  const { port } = new URL(await serveHttp(server));
  return urls[0].replace(/:\d+/, `:${port}`);
}
