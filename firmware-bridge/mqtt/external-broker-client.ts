import { EventEmitter } from 'node:events';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { messageOf, systemCodeOf } from '../../protocol/errors.ts';
import { randomText } from '../../protocol/random.ts';
import type { StockMessage } from '../buttons/button-router.ts';

const RECONNECT_MS = 1000;
const GOODBYE_MS = 1000;

export interface ExternalBrokerOptions {
  url: string;
  username?: string;
  password?: string;
  /** In PEM: the authority that vouches for the broker. */
  ca?: string;
  /** Retained as `online` while the hub is there, and as `offline` once it has gone, however it went. */
  availabilityTopic?: string;
}

/**
 * The hub as a client of the owner's own broker. It asks for no lasting session: a press that the broker had kept
 * would come at an unknown age, and must not run.
 */
export class ExternalBrokerClient extends EventEmitter<{
  connected: [];
  fault: [reason: string];
  message: [StockMessage];
}> {
  /** Why it is not connected. */
  fault?: string;
  readonly #options: ExternalBrokerOptions;
  #client?: MqttClient;
  #filters: string[] = [];

  constructor(options: ExternalBrokerOptions) {
    super();
    this.#options = options;
  }

  get isConnected(): boolean {
    return this.#client?.connected ?? false;
  }

  /** Connects, and does so again whenever it has to. */
  start(): void {
    const { url, availabilityTopic: topic, ...credentials } = this.#options;
    const will: IClientOptions['will'] = topic
      ? { topic, payload: Buffer.from('offline'), qos: 1, retain: true }
      : undefined;
    const client = connect(url, {
      ...credentials,
      clientId: `aip${randomText(16)}`,
      reconnectPeriod: RECONNECT_MS,
      reconnectOnConnackError: true,
      resubscribe: false,
      writeCache: false,
      will,
    });
    this.#client = client;
    client.on('connect', () => void this.#greet());
    client.on('error', (error) => this.#report(messageOf(error) || (systemCodeOf(error) ?? 'it cannot be reached')));
    client.on('offline', () => this.#report(this.fault ?? 'the connection was lost'));
    client.on('message', (topic, payload, { retain }) =>
      this.emit('message', { topic, payload, address: new URL(url).host, retained: retain ? 'replayed' : undefined }),
    );
  }

  /** Replaces the subscriptions. Resolves once the broker has them, or at once while it is away. */
  async listenTo(filters: string[]): Promise<void> {
    const before = this.#filters;
    this.#filters = [...new Set(filters)];
    const dropped = before.filter((filter) => !filters.includes(filter));
    if (dropped.length > 0 && this.isConnected) this.#client?.unsubscribe(dropped, () => {});
    await this.#subscribe(this.#filters.filter((filter) => !before.includes(filter)));
  }

  /** Tells whether the broker has taken it. */
  async publish(topic: string, payload: string, { retain = false } = {}): Promise<boolean> {
    if (!this.#client?.connected) return false;
    return this.#client.publishAsync(topic, payload, { qos: 1, retain }).then(
      () => true,
      () => false,
    );
  }

  async stop(): Promise<void> {
    const { availabilityTopic } = this.#options;
    const client = this.#client;
    const deadline = setTimeout(() => client?.end(true), GOODBYE_MS);
    const ended = new Promise((resolve) => client?.once('end', () => resolve(false)));
    if (availabilityTopic) await Promise.race([this.publish(availabilityTopic, 'offline', { retain: true }), ended]);
    clearTimeout(deadline);
    await client?.endAsync(true);
  }

  async #greet(): Promise<void> {
    const { availabilityTopic } = this.#options;
    this.fault = undefined;
    await this.#subscribe(this.#filters);
    this.emit('connected');
    if (availabilityTopic) await this.publish(availabilityTopic, 'online', { retain: true });
  }

  async #subscribe(filters: string[]): Promise<void> {
    if (filters.length === 0 || !this.isConnected) return;
    await this.#client?.subscribeAsync(filters, { qos: 1 }).catch((error: unknown) => this.#report(messageOf(error)));
  }

  #report(fault: string): void {
    if (fault !== this.fault) this.emit('fault', fault);
    this.fault = fault;
  }
}
