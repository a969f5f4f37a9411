import { EventEmitter } from 'node:events';
import { sql } from 'kysely';
import type pg from 'pg';
import { randomId } from '../../../../protocol/random.ts';
import type { Topic } from '../../../../protocol/topics.ts';
import type { Channel } from '../../store/channel.ts';
import type { EventBatch, HubEvent } from '../../store/events.ts';
import type { Database } from '../../store/tables.ts';
import { Connection, createKysely } from './connection.ts';

const CHANNEL_NAME = 'aip';
/** PostgreSQL limits a NOTIFY payload to 8,000 bytes. */
const CHUNK_CHARS = 7900;

/** The JSON of one commit's notification. */
interface Notification {
  from: string;
  topics: Topic[];
  events: HubEvent[];
}

/** A `Channel` made of PostgreSQL's LISTEN and NOTIFY. */
export class PostgresChannel
  extends EventEmitter<{ batch: [EventBatch, from: string]; opened: [] }>
  implements Channel
{
  readonly replica = randomId('rep');
  readonly db: Database;
  readonly #connection: Connection;

  constructor(config: pg.ClientConfig) {
    super();
    this.#connection = new Connection(config, (client) => this.#listen(client));
    this.db = createKysely((query) => this.#connection.open().then(() => this.#connection.query(query)));
  }

  get isOpen(): boolean {
    return this.#connection.isOpen;
  }

  async publish(tx: Database, { topics, events }: EventBatch): Promise<void> {
    const notification: Notification = { from: this.replica, topics: [...topics], events };
    if (notification.topics.length + events.length === 0) return;
    const text = Buffer.from(JSON.stringify(notification)).toString('base64');
    const count = Math.ceil(text.length / CHUNK_CHARS);
    // Each chunk starts with the number of chunks that follow. That also stops PostgreSQL from deduplicating identical
    // chunks.
    const chunks = Array.from(
      { length: count },
      (_, index) => `${count - 1 - index} ${text.slice(index * CHUNK_CHARS, (index + 1) * CHUNK_CHARS)}`,
    );
    await sql`select pg_notify(${CHANNEL_NAME}, piece) from unnest(${chunks}::text[]) as piece`.execute(tx);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  async #listen(client: pg.Client): Promise<void> {
    let text = '';
    client.on('notification', ({ payload = '' }) => {
      const [remaining, chunk] = payload.split(' ');
      text += chunk;
      if (remaining !== '0') return;
      const json = Buffer.from(text, 'base64').toString();
      text = '';
      if (!json.startsWith('{"from":')) return;
      const { from, topics, events }: Notification = JSON.parse(json);
      this.emit('batch', { topics, events }, from);
    });
    await client.query(`listen ${CHANNEL_NAME}`);
    this.emit('opened');
  }
}
