// The press benchmark measures the hub against this relay. It does the least that any hub must: a broker, CBOR, one
// durable commit to accept a press, and another to finish it.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import Sqlite from 'better-sqlite3';
import { Encoder } from 'cbor-x';
import { WebSocketServer } from 'ws';
import { portOf } from '../../hub/gateway/listeners/listen.ts';
import { downTopic } from '../../protocol/constants.ts';

const db = new Sqlite(process.argv[2]);
db.pragma('journal_mode = WAL');
db.pragma('synchronous = FULL');
db.exec('create table presses (id text primary key, prompt text, output text)');
const accept = db.prepare('insert into presses (id, prompt) values (?, ?)');
const finish = db.prepare('update presses set output = ? where id = ?');
const cbor = new Encoder({ useRecords: false, variableMapSize: true });

function relay(payload: Buffer, send: (payload: Buffer) => void): void {
  const { type, id, prompt } = cbor.decode(payload);
  if (type !== 'invoke') return;
  accept.run(id, prompt);
  send(cbor.encode({ type: 'start', id, kind: 'reply' }));
  finish.run(prompt, id);
  send(cbor.encode({ type: 'complete', id, output: prompt }));
}

const broker = await Aedes.createBroker();
broker.on('publish', (packet, client) => {
  if (!client) return;
  const topic = downTopic(client.id);
  relay(Buffer.from(packet.payload), (payload) =>
    client.publish({ cmd: 'publish', topic, payload, qos: 0, retain: false, dup: false }, () => {}),
  );
});
const mqtt = createServer({ noDelay: true }, (socket) => broker.handle(socket));

const http = createHttpServer();
new WebSocketServer({ server: http }).on('connection', (socket) =>
  socket.on('message', (payload: Buffer) => relay(payload, (reply) => socket.send(reply))),
);

await Promise.all([mqtt, http].map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
const addresses = { mqtt: `mqtt://127.0.0.1:${portOf(mqtt)}`, ws: `ws://127.0.0.1:${portOf(http)}` };
console.log(JSON.stringify({ event: 'listening', ...addresses }));
