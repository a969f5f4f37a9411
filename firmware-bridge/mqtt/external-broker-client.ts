import { EventEmitter } from 'node:events';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';
import { messageOf, systemCodeOf } from '../../protocol/errors.ts';
import { randomText } from '../../protocol/random.ts';
import type { StockMessage } from '../buttons/button-router.ts';

const RECONNECT_MS = 1000;
const STOP_TIMEOUT_MS = 1000;

export interface ExternalBrokerOptions {
  url: string;
  username?: string;
  password?: string;
  /** The certificate authority that signed the broker's certificate, in PEM. */
  ca?: string;
  /** A topic that retains `online` while the hub is connected, and `offline` after it stops, crashes or is cut off. */
  availabilityTopic?: string;
}

/**
 * The hub as a client of the owner's external broker. It uses a clean session, because a press that the broker had
 * queued would arrive with an unknown age and must not run.
 */
export class ExternalBrokerClient extends EventEmitter<{
  connected: [];
  fault: [reason: string];
  message: [StockMessage];
}> {
  /** The reason why the client is not connected. */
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

  /** Connects, and reconnects whenever the connection is lost. */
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
    client.on('connect', () => void this.#onConnect());
    client.on('error', (error) =>
      this.#reportFault(messageOf(error) || (systemCodeOf(error) ?? 'it cannot be reached')),
    );
    client.on('offline', () => this.#reportFault(this.fault ?? 'the connection was lost'));
    client.on('message', (topic, payload, { retain }) =>
      this.emit('message', { topic, payload, address: new URL(url).host, retained: retain ? 'replayed' : undefined }),
    );
  }

  /** Replaces the subscriptions. Resolves once the broker has confirmed them, or at once while disconnected. */
  async setSubscriptions(filters: string[]): Promise<void> {
    const before = this.#filters;
    this.#filters = [...new Set(filters)];
    const dropped = before.filter((filter) => !filters.includes(filter));
    if (dropped.length > 0 && this.isConnected) this.#client?.unsubscribe(dropped, () => {});
    await this.#subscribe(this.#filters.filter((filter) => !before.includes(filter)));
  }

  /** Resolves with whether the broker acknowledged the message. */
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
    const deadline = setTimeout(() => client?.end(true), STOP_TIMEOUT_MS);
    const ended = new Promise((resolve) => client?.once('end', () => resolve(false)));
    if (availabilityTopic) await Promise.race([this.publish(availabilityTopic, 'offline', { retain: true }), ended]);
    clearTimeout(deadline);
    await client?.endAsync(true);
  }

  async #onConnect(): Promise<void> {
    const { availabilityTopic } = this.#options;
    this.fault = undefined;
    await this.#subscribe(this.#filters);
    this.emit('connected');
    if (availabilityTopic) await this.publish(availabilityTopic, 'online', { retain: true });
  }

  async #subscribe(filters: string[]): Promise<void> {
    if (filters.length === 0 || !this.isConnected) return;
    await this.#client
      ?.subscribeAsync(filters, { qos: 1 })
      .catch((error: unknown) => this.#reportFault(messageOf(error)));
  }

  #reportFault(fault: string): void {
    if (fault !== this.fault) this.emit('fault', fault);
    this.fault = fault;
  }
}
