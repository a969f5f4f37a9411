import { EventEmitter } from 'node:events';
import { sql } from 'kysely';
import type pg from 'pg';
import { randomId } from '../../../../protocol/random.ts';
import type { Topic } from '../../../../protocol/topics.ts';
import type { News } from '../../../features/replicas/messages.ts';
import type { Changes } from '../../store/events.ts';
import type { Database } from '../../store/tables.ts';
import { Connection, kyselyOn } from './connection.ts';

const NAME = 'aip';
/** A notification may have 8,000 bytes. */
const PIECE_CHARS = 7900;

export interface Bulletin {
  from: string;
  topics: Topic[];
  news: News[];
}

/**
 * What each commit has to tell, as PostgreSQL's notifications. They come if and only if the commit does, in the order of
 * the commits, and to their sender too. What is sent while a replica is not listening is lost to it.
 */
export class Channel extends EventEmitter<{ bulletin: [Bulletin]; opened: [] }> {
  /** Names this process among the replicas. */
  readonly replica = randomId('rep');
  /** On the connection that listens, so a query that works shows that nothing is being missed. */
  readonly db: Database;
  readonly #connection: Connection;

  constructor(config: pg.ClientConfig) {
    super();
    this.#connection = new Connection(config, (client) => this.#listen(client));
    this.db = kyselyOn((query) => this.#connection.open().then(() => this.#connection.query(query)));
  }

  get isOpen(): boolean {
    return this.#connection.isOpen;
  }

  async publish(tx: Database, { topics, news }: Changes): Promise<void> {
    if (topics.size + news.length === 0) return;
    const bulletin: Bulletin = { from: this.replica, topics: [...topics], news };
    const text = Buffer.from(JSON.stringify(bulletin)).toString('base64');
    const count = Math.ceil(text.length / PIECE_CHARS);
    // Each says how many are to follow, which also keeps PostgreSQL from taking two alike for one.
    const pieces = Array.from(
      { length: count },
      (_, at) => `${count - 1 - at} ${text.slice(at * PIECE_CHARS, (at + 1) * PIECE_CHARS)}`,
    );
    await sql`select pg_notify(${NAME}, piece) from unnest(${pieces}::text[]) as piece`.execute(tx);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }

  async #listen(client: pg.Client): Promise<void> {
    let text = '';
    client.on('notification', ({ payload = '' }) => {
      const [toFollow, piece] = payload.split(' ');
      text += piece;
      if (toFollow !== '0') return;
      const json = Buffer.from(text, 'base64').toString();
      text = '';
      if (json.startsWith('{"from":')) this.emit('bulletin', JSON.parse(json));
    });
    await client.query(`listen ${NAME}`);
    this.emit('opened');
  }
}
