import { ButtonRouter, type StockMessage } from '../../../firmware-bridge/buttons/button-router.ts';
import type { Discovery, Home } from '../../../firmware-bridge/home-assistant/discovery.ts';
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
import { CALLER_GRANTED, CALLER_REVOKED } from '../../core/access/events.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import { type Deliveries, STREAM_OWED } from '../../core/deliveries/deliveries.ts';
import { personalDevices } from '../../core/deliveries/recipients.ts';
import { wordsOf } from '../../core/deliveries/stream.ts';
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

/** Connects the buttons to where they are heard: the hub's broker, and if it is set, the owner's own with Home Assistant. */
export class ButtonBridge {
  readonly logins: BrokerLogins;
  readonly clients: ButtonClients;
  readonly #options: ButtonBridgeOptions;
  readonly #switchboard: ButtonRouter;
  readonly #replies: ReplyTopics;
  readonly #stopping = new AbortController();
  #isLeading = false;
  #guest?: ExternalBrokerClient;
  #discovery?: Discovery;

  constructor(options: ButtonBridgeOptions) {
    const { store, buttons, clock, deliveries } = options;
    this.#options = options;
    this.logins = new BrokerLogins({ store, clock });
    this.#switchboard = new ButtonRouter({ board: buttons, clock });
    this.clients = new ButtonClients({
      switchboard: this.#switchboard,
      logins: {
        isPassword: (username, password) => this.logins.isPassword(username, password),
        replyTopicsOf: (username) => this.#buttonsOf(username).flatMap(({ replyTopic }) => replyTopic ?? []),
      },
    });
    this.#replies = new ReplyTopics({
      deliveries,
      publish: async ({ username }, topic, text) =>
        (await Promise.all([this.clients.publish(username, topic, text), this.#guest?.publish(topic, text)])).includes(
          true,
        ),
    });
    this.#subscribeToChanges();
  }

  async init(): Promise<void> {
    const { url } = this.#options.settings.broker;
    if (url) await this.#join(url);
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
    // A button is a caller, and Home Assistant is shown the other devices as speakers.
    events.subscribe(CALLER_GRANTED, ({ record }) => record.kind !== 'key' && buttons.load());
    events.subscribe(CALLER_REVOKED, () => buttons.load());
    events.subscribe(STREAM_OWED, ({ caller }) => this.#flush(buttons.find(caller)));
    buttons.on('changed', (removed) => {
      for (const { username } of removed.filter(isButton)) this.#attempt(this.#dropIfUnused(username));
      this.#attempt(this.subscribe());
      this.#attempt(this.#discovery?.sync());
    });
    buttons.on('pressed', (pressed, reply) => {
      this.#flush(pressed);
      const discovery = this.#discovery;
      if (discovery) this.#attempt(reply.ending().then((ending) => discovery.showReply(pressed.name, wordsOf(ending))));
    });
  }

  /** Joins the owner's broker, or leaves it. Only one replica may be there, or each would run every press. */
  #followLeadership(): void {
    const isLeader = this.#options.cluster.isLeader && !this.#stopping.signal.aborted;
    if (isLeader === this.#isLeading) return;
    this.#isLeading = isLeader;
    if (isLeader) this.#guest?.start();
    else this.#attempt(this.#guest?.stop());
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#guest?.stop();
  }

  get broker(): NetworkRecord['broker'] {
    const { url = '' } = this.#options.settings.broker;
    const guest = this.#isLeading ? this.#guest : undefined;
    return guest && { url, connected: guest.isConnected, fault: guest.fault };
  }

  /** Resolves once the owner's broker knows the topics of all buttons. */
  async subscribe(): Promise<void> {
    const topics = this.#options.buttons.buttons.map(({ topic }) => topic);
    await this.#guest?.listenTo([...topics, ...(this.#discovery?.filters ?? [])]);
  }

  flushReplies(): void {
    for (const button of this.#options.buttons.buttons) this.#flush(button);
  }

  /** Resolves with the next press on any topic, or with nothing after the wait. */
  async learn(from: ButtonLearning, ms: number): Promise<LearntPress | undefined> {
    const over = new AbortController();
    const stopTimer = this.#options.clock.after(ms, () => over.abort());
    this.#stopping.signal.addEventListener('abort', () => over.abort(), { signal: over.signal });
    const learnt = this.#switchboard.learn(from, over.signal);
    // It has a connection of its own, as some brokers send a message twice to a client whose subscriptions overlap.
    const { url } = this.#options.settings.broker;
    const listener = url && !from.username ? await this.#guestAt({ url }) : undefined;
    await listener?.on('message', (message) => this.#switchboard.overhear(message)).listenTo([from.topic ?? '#']);
    listener?.start();
    try {
      return await learnt;
    } finally {
      over.abort();
      stopTimer();
      await listener?.stop();
    }
  }

  /** Forgets the logins that were made for a button that was never added. */
  async sweep(): Promise<void> {
    for (const username of this.logins.madeBefore(this.#options.clock.now() - DAY_MS))
      await this.#dropIfUnused(username);
  }

  async #guestAt(options: Pick<ExternalBrokerOptions, 'url' | 'availabilityTopic'>): Promise<ExternalBrokerClient> {
    const { username, password, ca } = this.#options.settings.broker;
    const { ExternalBrokerClient } = await import('../../../firmware-bridge/mqtt/external-broker-client.ts');
    return new ExternalBrokerClient({ ...options, username, password, ca: ca && readTextFile(resolvePath(ca)) });
  }

  async #join(url: string): Promise<void> {
    const { settings, hubId, log, cluster } = this.#options;
    const { homeAssistant, discoveryPrefix: prefix } = settings.broker;
    const home = homeAssistant ? await import('../../../firmware-bridge/home-assistant/discovery.ts') : undefined;
    const guest = await this.#guestAt({ url, availabilityTopic: home?.availabilityTopicOf(hubId) });
    this.#guest = guest;
    this.#discovery = home && new home.Discovery({ guest, hubId, prefix, home: this.#home() });
    await this.subscribe();
    guest.on('fault', (fault) => log.warn({ url }, `your broker: ${fault}`));
    guest.on('connected', () => {
      log.info({ url }, 'joined your broker');
      this.flushReplies();
      this.#attempt(this.#discovery?.resend());
    });
    guest.on('message', (message) => {
      if (cluster.isLeader)
        this.#attempt(Promise.all([this.#switchboard.hear(message), this.#discovery?.hear(message)]));
    });
  }

  #home(): Home {
    const { store, buttons, refusals, log, announce } = this.#options;
    const refuse =
      ({ address }: StockMessage) =>
      (error: unknown) =>
        refusals.note({ address, name: 'Home Assistant' }, toPublicError(error, log));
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
    this.clients.dismiss(username);
    await this.logins.remove(username);
  }

  #flush(pressable?: Pressable): void {
    if (pressable && isButton(pressable)) this.#attempt(this.#replies.flush(pressable));
  }

  /** For work that nobody waits for. What a stopping hub or a full disk leaves undone is done at the next occasion. */
  #attempt(work?: Promise<unknown>): void {
    work?.catch((error: unknown) => {
      if (error instanceof AIPError || this.#stopping.signal.aborted) return;
      this.#options.log.error({ err: error }, 'unexpected error');
    });
  }
}
