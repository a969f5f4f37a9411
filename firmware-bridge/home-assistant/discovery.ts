// The hub as a device in Home Assistant: https://www.home-assistant.io/integrations/mqtt/#mqtt-discovery
import { PRODUCT } from '../../protocol/product.ts';
import type { StockMessage } from '../buttons/button-router.ts';
import type { ExternalBrokerClient } from '../mqtt/external-broker-client.ts';

/** Home Assistant turns a longer state into "unknown". */
const MAX_STATE_CHARS = 255;
/** And its recorder drops attributes of over 16 KiB. */
const MAX_ATTRIBUTE_CHARS = 2500;
const EVERY_SPEAKER = 'all';

type Named = { id: string; name: string };

/** The hub, as Home Assistant may use it. */
export interface Home {
  speakers(): Promise<Named[]>;
  prompts(): Named[];
  announce(text: string, speakers: string[], from: StockMessage): Promise<void>;
  press(promptId: string, from: StockMessage): Promise<void>;
}

interface DiscoveryOptions {
  guest: ExternalBrokerClient;
  home: Home;
  hubId: string;
  /** Home Assistant's discovery prefix. */
  prefix: string;
}

const nodeOf = (hubId: string) => `aip_${hubId.slice(hubId.lastIndexOf(':') + 1)}`;
export const availabilityTopicOf = (hubId: string) => `aip/${nodeOf(hubId)}/status`;

/** Keeps Home Assistant's entities in step with the hub, and carries out their commands. */
export class Discovery {
  readonly #options: DiscoveryOptions;
  readonly #node: string;
  /** The configurations that the broker retains, by topic. */
  readonly #retained = new Map<string, string>();
  #lastReply?: string;
  #lastSync = Promise.resolve();

  constructor(options: DiscoveryOptions) {
    this.#options = options;
    this.#node = nodeOf(options.hubId);
  }

  /** Its own configurations are among them, which is how those of a device that went meanwhile are found. */
  get filters(): string[] {
    const { prefix } = this.#options;
    return [`${prefix}/status`, `${prefix}/+/${this.#node}/+/config`, this.#topic('notify/+'), this.#topic('button/+')];
  }

  async hear(message: StockMessage): Promise<void> {
    const { home, prefix } = this.#options;
    const { topic, payload, retained } = message;
    const text = new TextDecoder().decode(payload);
    const [, component, id = ''] = new RegExp(`^${this.#topic('(notify|button)/([^/]+)')}$`).exec(topic) ?? [];
    if (retained && topic.includes(`/${this.#node}/`) && topic.endsWith('/config')) {
      this.#retained.set(topic, text);
      return this.sync();
    }
    // A command that was retained would run again at every connection.
    if (retained) return;
    if (topic === `${prefix}/status` && text === 'online') return this.resend();
    if (component === 'button' && text === 'PRESS' && home.prompts().some((prompt) => prompt.id === id)) {
      return home.press(id, message);
    }
    if (component !== 'notify') return;
    const speakers = (await home.speakers()).flatMap((each) => (id === EVERY_SPEAKER || id === each.id ? each.id : []));
    if (speakers.length > 0) await home.announce(text, speakers, message);
  }

  /** For a broker or a Home Assistant that has just started, and may know nothing. */
  async resend(): Promise<void> {
    for (const topic of this.#retained.keys()) this.#retained.set(topic, '?');
    await this.sync();
    await this.#sendLastReply();
  }

  /** Publishes what has changed. An empty configuration removes an entity. */
  sync(): Promise<void> {
    const synced = this.#lastSync.then(async () => {
      const wanted = await this.#configurations();
      for (const topic of new Set([...this.#retained.keys(), ...wanted.keys()])) {
        const config = wanted.get(topic) ?? '';
        if (this.#retained.get(topic) === config) continue;
        if (!(await this.#options.guest.publish(topic, config, { retain: true }))) return;
        if (config) this.#retained.set(topic, config);
        else this.#retained.delete(topic);
      }
    });
    this.#lastSync = synced.catch(() => {});
    return synced;
  }

  /** It is not retained, so that what was said stays off the broker's disk. */
  showReply(button: string, reply: string): Promise<void> {
    const text = reply.slice(0, MAX_ATTRIBUTE_CHARS).toWellFormed();
    this.#lastReply = JSON.stringify({ button, text });
    return this.#sendLastReply();
  }

  async #sendLastReply(): Promise<void> {
    if (this.#lastReply) await this.#options.guest.publish(this.#topic('reply'), this.#lastReply);
  }

  async #configurations(): Promise<Map<string, string>> {
    const { home, hubId, prefix } = this.#options;
    const shared = {
      availability_topic: availabilityTopicOf(hubId),
      device: { identifiers: [this.#node], name: 'AIP Hub', model: 'AIP Device Hub', sw_version: PRODUCT.version },
      origin: { name: PRODUCT.name, sw_version: PRODUCT.version },
    };
    const entity = (component: string, { id, name }: Named, fields?: object): [string, string] => [
      `${prefix}/${component}/${this.#node}/${id}/config`,
      JSON.stringify({
        name,
        unique_id: `${this.#node}_${id}`,
        ...shared,
        ...(fields ?? { command_topic: this.#topic(`${component}/${id}`), qos: 1 }),
      }),
    ];
    const lastReply = {
      state_topic: this.#topic('reply'),
      json_attributes_topic: this.#topic('reply'),
      value_template: `{{ value_json.text[:${MAX_STATE_CHARS}] }}`,
      icon: 'mdi:message-reply-text',
    };
    const speakers = [{ id: EVERY_SPEAKER, name: 'All speakers' }, ...(await home.speakers())];
    return new Map([
      ...speakers.map((speaker) => entity('notify', speaker)),
      ...home.prompts().map((prompt) => entity('button', prompt)),
      entity('sensor', { id: 'last_reply', name: 'Last reply' }, lastReply),
    ]);
  }

  #topic(rest: string): string {
    return `aip/${this.#node}/${rest}`;
  }
}
