import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { AIPError } from '../../../protocol/errors.ts';
import { plainAddress, within } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';

type OriginSettings = Pick<Settings, 'lan' | 'publicUrl' | 'allowedOrigins' | 'trustedProxies'>;

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const HOST_HEADER = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;

/**
 * Keeps web pages from driving the hub. A page elsewhere gives itself away by `Origin`; one that has pointed its own
 * name at the hub's address (DNS rebinding) gives itself away by `Host`.
 */
export class Origins {
  readonly #settings: OriginSettings;
  readonly #names: Set<string>;
  readonly #isProxy: (address: string) => boolean;

  constructor(settings: OriginSettings, names: string[]) {
    const { publicUrl, trustedProxies } = settings;
    this.#settings = settings;
    this.#names = new Set(publicUrl ? [...names, new URL(publicUrl).hostname] : names);
    this.#isProxy = within(trustedProxies);
  }

  /** Returns the origin by which the request addressed the hub, or throws `forbidden`. */
  check(request: IncomingMessage): string {
    const addressed = this.#addressedAs(request);
    if (!addressed) {
      throw new AIPError('forbidden', 'The hub does not answer to the name in the Host header.', {
        hint: 'If the name is yours, add it to the "allowedHosts" setting.',
      });
    }
    const { allowedOrigins, publicUrl } = this.#settings;
    const { origin } = request.headers;
    if (origin === undefined || origin === addressed || origin === publicUrl || allowedOrigins.includes(origin)) {
      return addressed;
    }
    throw new AIPError('forbidden', 'Web pages from this origin may not call the hub.', {
      hint: 'If the page is yours, add its origin to the "allowedOrigins" setting.',
    });
  }

  /** Who sent the request: the nearest address that is not a trusted proxy. Anything beyond it is that sender's claim. */
  senderOf({ socket, headers }: IncomingMessage): string {
    const hops = String(headers['x-forwarded-for'] ?? '').split(',');
    let address = plainAddress(socket.remoteAddress);
    while (this.#isProxy(address) && isIP(hops.at(-1)?.trim() ?? '')) address = plainAddress(hops.pop()?.trim());
    return address;
  }

  #addressedAs({ headers, socket }: IncomingMessage): string | undefined {
    const { host = '' } = headers;
    if (!HOST_HEADER.test(host) || !URL.canParse(`http://${host}`)) return undefined;
    const { lan, publicUrl } = this.#settings;
    if (publicUrl && new URL(`${new URL(publicUrl).protocol}//${host}`).origin === publicUrl) return publicUrl;
    const { hostname: name, origin } = new URL(`${'encrypted' in socket ? 'https' : 'http'}://${host}`);
    // Rebinding needs a name, so on a network any address will do: behind NAT the hub cannot know its own.
    const isAddress = isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    if (!LOOPBACK.test(name) && !this.#names.has(name) && !(lan && isAddress)) return undefined;
    // Many proxies put the hub's own address in place of the host that was asked for.
    const isForwarded = 'x-forwarded-for' in headers && this.#isProxy(plainAddress(socket.remoteAddress));
    return (isForwarded && publicUrl) || origin;
  }
}
