import { ButtonRouter, type StockMessage } from '../../../firmware-bridge/buttons/button-router.ts';
import type { Discovery, DiscoveryHost } from '../../../firmware-bridge/home-assistant/discovery.ts';
import { ButtonClients } from '../../../firmware-bridge/mqtt/button-clients.ts';
import type {
  ExternalBrokerClient,
  ExternalBrokerOptions,
} from '../../../firmware-bridge/mqtt/external-broker-client.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { DAY_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { ButtonLearning, LearntPress } from '../../../protocol/records/buttons.ts';
import type { NetworkRecord } from '../../../protocol/records/network.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { readTextFile, resolvePath } from '../../base/settings/text-file.ts';
import { TOPIC_CHANGED } from '../../base/store/events.ts';
import type { Store } from '../../base/store/store.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { isKeyId } from '../../core/access/callers.ts';
import { CALLER_GRANTED, CALLER_REVOKED } from '../../core/access/events.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import { type Deliveries, STREAM_OWED } from '../../core/deliveries/deliveries.ts';
import { personalDevices } from '../../core/deliveries/recipients.ts';
import { endingText } from '../../core/deliveries/stream.ts';
import type { Cluster } from '../../core/lifecycle/cluster.ts';
import type { Buttons } from './buttons.ts';
import { BrokerLogins } from './logins.ts';
import { isButton, type Pressable } from './records.ts';
import { ReplyTopics } from './reply-topics.ts';

interface ButtonBridgeOptions {
  settings: Pick<Settings, 'broker'>;
  store: Store;
  clock: Clock;
  log: Log;
  hubId: string;
  refusals: Refusals;
  deliveries: Deliveries;
  buttons: Buttons;
  announce(text: string, devices: string[]): Promise<unknown>;
  cluster: Cluster;
}

/**
 * Connects the buttons to MQTT: to the hub's broker and, if one is configured, to the owner's external broker and the
 * Home Assistant on it.
 */
export class ButtonBridge {
  readonly logins: BrokerLogins;
  readonly clients: ButtonClients;
  readonly #options: ButtonBridgeOptions;
  readonly #router: ButtonRouter;
  readonly #replies: ReplyTopics;
  readonly #stopping = new AbortController();
  #isLeading = false;
  #externalClient?: ExternalBrokerClient;
  #discovery?: Discovery;

  constructor(options: ButtonBridgeOptions) {
    const { store, buttons, clock, deliveries } = options;
    this.#options = options;
    this.logins = new BrokerLogins({ store, clock });
    this.#router = new ButtonRouter({ registry: buttons, clock });
    this.clients = new ButtonClients({
      router: this.#router,
      logins: {
        verifyPassword: (username, password) => this.logins.verifyPassword(username, password),
        replyTopicsOf: (username) => this.#buttonsOf(username).flatMap(({ replyTopic }) => replyTopic ?? []),
      },
    });
    this.#replies = new ReplyTopics({
      deliveries,
      publish: async ({ username }, topic, text) =>
        (
          await Promise.all([this.clients.publish(username, topic, text), this.#externalClient?.publish(topic, text)])
        ).includes(true),
    });
    this.#subscribeToChanges();
  }

  async init(): Promise<void> {
    const { url } = this.#options.settings.broker;
    if (url) await this.#setUpExternalBroker(url);
  }

  async load(): Promise<void> {
    await this.logins.load();
    await this.#options.buttons.load();
  }

  start(): void {
    this.#followLeadership();
    this.#options.cluster.watchLeadership(() => this.#followLeadership());
  }

  #subscribeToChanges(): void {
    const {
      store: { events },
      buttons,
    } = this.#options;
    events.subscribe(TOPIC_CHANGED, ({ topic }) => topic === 'buttons' && this.load());
    // Reload when a device changes: buttons are callers, and the other devices appear in Home Assistant as speakers.
    events.subscribe(CALLER_GRANTED, ({ caller }) => !isKeyId(caller) && buttons.load());
    events.subscribe(CALLER_REVOKED, () => buttons.load());
    events.subscribe(STREAM_OWED, ({ caller }) => this.#flush(buttons.find(caller)));
    buttons.on('changed', (removed) => {
      for (const { username } of removed.filter(isButton)) this.#runInBackground(this.#dropIfUnused(username));
      this.#runInBackground(this.subscribe());
      this.#runInBackground(this.#discovery?.sync());
    });
    buttons.on('pressed', (pressed, reply) => {
      this.#flush(pressed);
      const discovery = this.#discovery;
      if (discovery)
        this.#runInBackground(
          reply.ending().then((ending) => discovery.publishReply(pressed.name, endingText(ending))),
        );
    });
  }

  /** Connects to the external broker only while this replica leads. Otherwise every replica would run each press. */
  #followLeadership(): void {
    const isLeader = this.#options.cluster.isLeader && !this.#stopping.signal.aborted;
    if (isLeader === this.#isLeading) return;
    this.#isLeading = isLeader;
    if (isLeader) this.#externalClient?.start();
    else this.#runInBackground(this.#externalClient?.stop());
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#externalClient?.stop();
  }

  get broker(): NetworkRecord['broker'] {
    const { url = '' } = this.#options.settings.broker;
    const client = this.#isLeading ? this.#externalClient : undefined;
    return client && { url, connected: client.isConnected, fault: client.fault };
  }

  /** Subscribes to the topics of all buttons on the external broker, and resolves once it has confirmed them. */
  async subscribe(): Promise<void> {
    const topics = this.#options.buttons.buttons.map(({ topic }) => topic);
    await this.#externalClient?.setSubscriptions([...topics, ...(this.#discovery?.filters ?? [])]);
  }

  flushReplies(): void {
    for (const button of this.#options.buttons.buttons) this.#flush(button);
  }

  /**
   * Resolves with the next press that matches `from`, on any topic if it names none, or with `undefined` after `ms`.
   */
  async learn(from: ButtonLearning, ms: number): Promise<LearntPress | undefined> {
    const finished = new AbortController();
    const stopTimer = this.#options.clock.after(ms, () => finished.abort());
    this.#stopping.signal.addEventListener('abort', () => finished.abort(), { signal: finished.signal });
    const learnt = this.#router.learn(from, finished.signal);
    // Learning uses a separate connection, as some brokers send a message twice to a client whose subscriptions
    // overlap.
    const { url } = this.#options.settings.broker;
    const listener = url && !from.username ? await this.#createExternalClient({ url }) : undefined;
    await listener
      ?.on('message', (message) => this.#router.offerToLearners(message))
      .setSubscriptions([from.topic ?? '#']);
    listener?.start();
    try {
      return await learnt;
    } finally {
      finished.abort();
      stopTimer();
      await listener?.stop();
    }
  }

  /**
   * Deletes the logins that are over a day old and have no button, such as one created for a button that was never
   * added.
   */
  async sweep(): Promise<void> {
    for (const username of this.logins.createdBefore(this.#options.clock.now() - DAY_MS))
      await this.#dropIfUnused(username);
  }

  async #createExternalClient(
    options: Pick<ExternalBrokerOptions, 'url' | 'availabilityTopic'>,
  ): Promise<ExternalBrokerClient> {
    const { username, password, ca } = this.#options.settings.broker;
    const { ExternalBrokerClient } = await import('../../../firmware-bridge/mqtt/external-broker-client.ts');
    return new ExternalBrokerClient({ ...options, username, password, ca: ca && readTextFile(resolvePath(ca)) });
  }

  async #setUpExternalBroker(url: string): Promise<void> {
    const { settings, hubId, log, cluster } = this.#options;
    const { homeAssistant, discoveryPrefix: prefix } = settings.broker;
    const discoveryModule = homeAssistant
      ? await import('../../../firmware-bridge/home-assistant/discovery.ts')
      : undefined;
    const client = await this.#createExternalClient({
      url,
      availabilityTopic: discoveryModule?.availabilityTopicOf(hubId),
    });
    this.#externalClient = client;
    this.#discovery =
      discoveryModule && new discoveryModule.Discovery({ client, hubId, prefix, host: this.#discoveryHost() });
    await this.subscribe();
    client.on('fault', (fault) => log.warn({ url }, `your broker: ${fault}`));
    client.on('connected', () => {
      log.info({ url }, 'joined your broker');
      this.flushReplies();
      this.#runInBackground(this.#discovery?.resend());
    });
    client.on('message', (message) => {
      if (cluster.isLeader)
        this.#runInBackground(Promise.all([this.#router.route(message), this.#discovery?.handleMessage(message)]));
    });
  }

  #discoveryHost(): DiscoveryHost {
    const { store, buttons, refusals, log, announce } = this.#options;
    const refuse =
      ({ address }: StockMessage) =>
      (error: unknown) =>
        refusals.record({ address, name: 'Home Assistant' }, toPublicError(error, log));
    return {
      speakers: async () => (await personalDevices(store.read)).filter(({ kind }) => kind !== 'cli'),
      prompts: () => buttons.all.filter(({ prompt }) => prompt),
      press: (id, from) => buttons.press(id, from),
      announce: (text, speakers, from) => announce(text, speakers).then(() => {}, refuse(from)),
    };
  }

  #buttonsOf(username: string) {
    return this.#options.buttons.buttons.filter((button) => button.username === username);
  }

  async #dropIfUnused(username: string): Promise<void> {
    if (this.#buttonsOf(username).length > 0) return;
    this.clients.disconnect(username);
    await this.logins.remove(username);
  }

  #flush(pressable?: Pressable): void {
    if (pressable && isButton(pressable)) this.#runInBackground(this.#replies.flush(pressable));
  }

  /**
   * Logs unexpected errors of work that is not awaited. Failures from a stopping hub or a full disk are ignored,
   * because the work is repeated the next time that it is triggered.
   */
  #runInBackground(work?: Promise<unknown>): void {
    work?.catch((error: unknown) => {
      if (error instanceof AIPError || this.#stopping.signal.aborted) return;
      this.#options.log.error({ err: error }, 'unexpected error');
    });
  }
}
