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
  const server = createServer((client) => {
    sockets.add(client.on('error', () => {}));
    client.once('data', (first) => {
      if (!webSockets && /upgrade: websocket/i.test(first)) return client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      const upstream = connect(Number(new URL(typeof origin === 'string' ? origin : origin()).port), '127.0.0.1').on(
        'error',
        () => client.destroy(),
      );
      sockets.add(upstream);
      upstream.write(first);
      client.pipe(upstream).pipe(client);
    });
  });
  onTestFinished(cut);
  return { url: await serveHttp(server), cut };
}

/** A round-robin TCP load balancer. It drops a connection whose hub is down. */
export async function balancerTo(urls) {
  let turn = 0;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({
      port: Number(new URL(urls[turn++ % urls.length]).port),
      host: '127.0.0.1',
      noDelay: true,
    });
    pipeline(client, upstream, client, () => upstream.destroy());
  });
  const { port } = new URL(await serveHttp(server));
  return urls[0].replace(/:\d+/, `:${port}`);
}
