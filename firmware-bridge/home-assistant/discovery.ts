// The hub as a device in Home Assistant: https://www.home-assistant.io/integrations/mqtt/#mqtt-discovery
import { PRODUCT } from '../../protocol/product.ts';
import type { StockMessage } from '../buttons/button-router.ts';
import type { ExternalBrokerClient } from '../mqtt/external-broker-client.ts';

/** Home Assistant turns a longer state into "unknown". */
const MAX_STATE_CHARS = 255;
/** Home Assistant's recorder drops attributes of over 16 KiB. */
const MAX_ATTRIBUTE_CHARS = 2500;
const EVERY_SPEAKER = 'all';

type Named = { id: string; name: string };

/** The hub's speakers and saved prompts, and the commands that Home Assistant may run on them. */
export interface DiscoveryHost {
  speakers(): Promise<Named[]>;
  prompts(): Named[];
  announce(text: string, speakers: string[], from: StockMessage): Promise<void>;
  press(promptId: string, from: StockMessage): Promise<void>;
}

interface DiscoveryOptions {
  client: ExternalBrokerClient;
  host: DiscoveryHost;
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
  /** The discovery configurations that the broker retains, by topic. */
  readonly #retained = new Map<string, string>();
  #lastReply?: string;
  #lastSync = Promise.resolve();

  constructor(options: DiscoveryOptions) {
    this.#options = options;
    this.#node = nodeOf(options.hubId);
  }

  /**
   * The topic filters to subscribe to. They include the hub's own retained configurations, so that `sync` can remove
   * the entities of devices that were deleted while the hub was disconnected.
   */
  get filters(): string[] {
    const { prefix } = this.#options;
    return [`${prefix}/status`, `${prefix}/+/${this.#node}/+/config`, this.#topic('notify/+'), this.#topic('button/+')];
  }

  async handleMessage(message: StockMessage): Promise<void> {
    const { host, prefix } = this.#options;
    const { topic, payload, retained } = message;
    const text = new TextDecoder().decode(payload);
    const [, component, id = ''] = new RegExp(`^${this.#topic('(notify|button)/([^/]+)')}$`).exec(topic) ?? [];
    if (retained && topic.includes(`/${this.#node}/`) && topic.endsWith('/config')) {
      this.#retained.set(topic, text);
      return this.sync();
    }
    // Ignore retained commands, which would otherwise run again at every connection.
    if (retained) return;
    if (topic === `${prefix}/status` && text === 'online') return this.resend();
    if (component === 'button' && text === 'PRESS' && host.prompts().some((prompt) => prompt.id === id)) {
      return host.press(id, message);
    }
    if (component !== 'notify') return;
    const speakers = (await host.speakers()).flatMap((each) => (id === EVERY_SPEAKER || id === each.id ? each.id : []));
    if (speakers.length > 0) await host.announce(text, speakers, message);
  }

  /** Publishes everything again, because a broker or a Home Assistant that has just started may have lost it. */
  async resend(): Promise<void> {
    for (const topic of this.#retained.keys()) this.#retained.set(topic, '?');
    await this.sync();
    await this.#sendLastReply();
  }

  /** Publishes the configurations that have changed. An empty configuration removes an entity. */
  sync(): Promise<void> {
    const synced = this.#lastSync.then(async () => {
      const wanted = await this.#configurations();
      for (const topic of new Set([...this.#retained.keys(), ...wanted.keys()])) {
        const config = wanted.get(topic) ?? '';
        if (this.#retained.get(topic) === config) continue;
        if (!(await this.#options.client.publish(topic, config, { retain: true }))) return;
        if (config) this.#retained.set(topic, config);
        else this.#retained.delete(topic);
      }
    });
    this.#lastSync = synced.catch(() => {});
    return synced;
  }

  /** Updates the "Last reply" sensor. The message is not retained, so that replies stay off the broker's disk. */
  publishReply(button: string, reply: string): Promise<void> {
    const text = reply.slice(0, MAX_ATTRIBUTE_CHARS).toWellFormed();
    this.#lastReply = JSON.stringify({ button, text });
    return this.#sendLastReply();
  }

  async #sendLastReply(): Promise<void> {
    if (this.#lastReply) await this.#options.client.publish(this.#topic('reply'), this.#lastReply);
  }

  async #configurations(): Promise<Map<string, string>> {
    const { host, hubId, prefix } = this.#options;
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
    const speakers = [{ id: EVERY_SPEAKER, name: 'All speakers' }, ...(await host.speakers())];
    return new Map([
      ...speakers.map((speaker) => entity('notify', speaker)),
      ...host.prompts().map((prompt) => entity('button', prompt)),
      entity('sensor', { id: 'last_reply', name: 'Last reply' }, lastReply),
    ]);
  }

  #topic(rest: string): string {
    return `aip/${this.#node}/${rest}`;
  }
}
