import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { AIPError } from '../../../protocol/errors.ts';
import { createAddressMatcher, normalizeAddress } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';

type OriginSettings = Pick<Settings, 'lan' | 'publicUrl' | 'allowedOrigins' | 'trustedProxies'>;

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const HOST_HEADER = /^([\w.-]+|\[[0-9a-f:.]+\])(:\d{1,5})?$/i;

/**
 * Blocks requests from foreign web pages. A cross-origin page is detected by the `Origin` header. A page that has
 * pointed its own name at the hub's address (DNS rebinding) is detected by `Host`.
 */
export class Origins {
  readonly #settings: OriginSettings;
  readonly #names: Set<string>;
  readonly #isProxy: (address: string) => boolean;

  constructor(settings: OriginSettings, names: string[]) {
    const { publicUrl, trustedProxies } = settings;
    this.#settings = settings;
    this.#names = new Set(publicUrl ? [...names, new URL(publicUrl).hostname] : names);
    this.#isProxy = createAddressMatcher(trustedProxies);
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

  /**
   * The client's address: the nearest hop that is not a trusted proxy. Earlier hops in `X-Forwarded-For` could be
   * forged.
   */
  senderOf({ socket, headers }: IncomingMessage): string {
    const hops = String(headers['x-forwarded-for'] ?? '').split(',');
    let address = normalizeAddress(socket.remoteAddress);
    while (this.#isProxy(address) && isIP(hops.at(-1)?.trim() ?? '')) address = normalizeAddress(hops.pop()?.trim());
    return address;
  }

  #addressedAs({ headers, socket }: IncomingMessage): string | undefined {
    const { host = '' } = headers;
    if (!HOST_HEADER.test(host) || !URL.canParse(`http://${host}`)) return undefined;
    const { lan, publicUrl } = this.#settings;
    if (publicUrl && new URL(`${new URL(publicUrl).protocol}//${host}`).origin === publicUrl) return publicUrl;
    const { hostname: name, origin } = new URL(`${'encrypted' in socket ? 'https' : 'http'}://${host}`);
    // DNS rebinding needs a host name, so with `lan` any IP address is accepted: behind NAT the hub cannot know its
    // own.
    const isAddress = isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    if (!LOOPBACK.test(name) && !this.#names.has(name) && !(lan && isAddress)) return undefined;
    // Many proxies put the hub's own address in place of the host that was asked for.
    const isForwarded = 'x-forwarded-for' in headers && this.#isProxy(normalizeAddress(socket.remoteAddress));
    return (isForwarded && publicUrl) || origin;
  }
}
