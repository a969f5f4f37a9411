import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { AIPError } from '../../protocol/errors.ts';
import type { Settings } from '../settings/schema.ts';

type OriginSettings = Pick<Settings, 'lan' | 'publicUrl' | 'allowedHosts' | 'allowedOrigins'>;

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const HOST_HEADER = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;

/**
 * Keeps web pages from driving the hub. A page elsewhere gives itself away by `Origin`; one that has pointed its own
 * name at the hub's address (DNS rebinding) gives itself away by `Host`.
 */
export class Origins {
  readonly #settings: OriginSettings;
  readonly #names: Set<string>;

  constructor(settings: OriginSettings) {
    this.#settings = settings;
    const machine = hostname().toLowerCase();
    const ownNames = settings.lan ? [machine, `${machine.split('.')[0]}.local`] : [];
    this.#names = new Set([...ownNames, ...settings.allowedHosts]);
  }

  /** Returns the origin by which the request addressed the hub, or throws `forbidden`. */
  check({ host, origin }: { host?: string; origin?: string }): string {
    const addressed = this.#addressedAs(host ?? '');
    if (!addressed) {
      throw new AIPError('forbidden', 'The hub does not answer to the name in the Host header.', {
        hint: 'If the name is yours, add it to the "allowedHosts" setting.',
      });
    }
    const { allowedOrigins, publicUrl } = this.#settings;
    if (origin === undefined || origin === addressed || origin === publicUrl || allowedOrigins.includes(origin)) {
      return addressed;
    }
    throw new AIPError('forbidden', 'Web pages from this origin may not call the hub.', {
      hint: 'If the page is yours, add its origin to the "allowedOrigins" setting.',
    });
  }

  #addressedAs(host: string): string | undefined {
    if (!HOST_HEADER.test(host) || !URL.canParse(`http://${host}`)) return undefined;
    const { lan, publicUrl } = this.#settings;
    if (publicUrl && new URL(`${new URL(publicUrl).protocol}//${host}`).origin === publicUrl) return publicUrl;

    const { hostname: name, origin } = new URL(`http://${host}`);
    // Rebinding needs a name, so on a network any address will do: behind NAT the hub cannot know its own.
    const isAddress = isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    return LOOPBACK.test(name) || this.#names.has(name) || (lan && isAddress) ? origin : undefined;
  }
}
