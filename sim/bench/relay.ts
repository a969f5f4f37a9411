// The least that any hub must do for a press: a broker, CBOR, and one durable commit each to accept and to finish it.
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import Sqlite from 'better-sqlite3';
import { Encoder } from 'cbor-x';
import { downTopic } from '../../protocol/constants.ts';

const db = new Sqlite(process.argv[2]);
db.pragma('journal_mode = WAL');
db.pragma('synchronous = FULL');
db.exec('create table presses (id text primary key, prompt text, output text)');
const accept = db.prepare('insert into presses (id, prompt) values (?, ?)');
const finish = db.prepare('update presses set output = ? where id = ?');
const cbor = new Encoder({ useRecords: false, variableMapSize: true });

const broker = await Aedes.createBroker();
broker.on('publish', (packet, client) => {
  if (!client) return;
  const { type, id, prompt } = cbor.decode(Buffer.from(packet.payload));
  if (type !== 'invoke') return;
  const topic = downTopic(client.id);
  const send = (frame: object) =>
    client.publish({ cmd: 'publish', topic, payload: cbor.encode(frame), qos: 0, retain: false, dup: false }, () => {});
  accept.run(id, prompt);
  send({ type: 'start', id, kind: 'reply' });
  finish.run(prompt, id);
  send({ type: 'complete', id, output: prompt });
});

const server = createServer({ noDelay: true }, (socket) => broker.handle(socket)).listen(0, '127.0.0.1', () => {
  const address = server.address();
  const port = typeof address === 'object' ? address?.port : 0;
  console.log(JSON.stringify({ event: 'listening', mqtt: `mqtt://127.0.0.1:${port}` }));
});
