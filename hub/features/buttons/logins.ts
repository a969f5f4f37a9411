import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { randomText } from '../../../protocol/random.ts';
import type { BrokerLogin } from '../../../protocol/records/buttons.ts';
import { noteChange } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import { hashOf } from '../../core/access/secrets.ts';

/** Stock firmware accepts passwords of at most 32 characters. */
const PASSWORD_CHARS = 24;

/** The logins of stock devices on the hub's broker. */
export class BrokerLogins {
  readonly #options: { store: Store; clock: Clock };
  #byUsername = new Map<string, { secret_hash: string; created_at: number }>();

  constructor(options: { store: Store; clock: Clock }) {
    this.#options = options;
  }

  async load(): Promise<void> {
    const rows = await this.#options.store.write((tx) => tx.selectFrom('broker_logins').selectAll().execute());
    this.#byUsername = new Map(rows.map((row) => [row.username, row]));
  }

  async create(): Promise<BrokerLogin> {
    const { store, clock } = this.#options;
    const [username, password] = [`button-${randomText(8).toLowerCase()}`, randomText(PASSWORD_CHARS)];
    const row = { username, secret_hash: hashOf(password), created_at: clock.now() };
    await store.write((tx) => {
      noteChange(tx, 'buttons');
      return tx.insertInto('broker_logins').values(row).execute();
    });
    this.#byUsername.set(username, row);
    return { username, password };
  }

  require(username: string): string {
    if (this.#byUsername.has(username)) return username;
    throw new AIPError('not_found', `There is no login ${username}.`, { hint: '`aip buttons` shows those in use.' });
  }

  verifyPassword(username: string, password: string): boolean {
    return this.#byUsername.get(username)?.secret_hash === hashOf(password);
  }

  createdBefore(time: number): string[] {
    return [...this.#byUsername].flatMap(([username, { created_at }]) => (created_at < time ? username : []));
  }

  async remove(username: string): Promise<void> {
    this.#byUsername.delete(username);
    await this.#options.store.write((tx) => tx.deleteFrom('broker_logins').where('username', '=', username).execute());
    // Delete again, because a `load` that was queued before the write may have restored the login.
    this.#byUsername.delete(username);
  }
}
