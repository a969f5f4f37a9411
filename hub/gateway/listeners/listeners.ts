import {
  createServer as httpServer,
  type IncomingMessage,
  type RequestListener,
  type Server as WebServer,
} from 'node:http';
import { type Server, type Socket, createServer as tcpServer } from 'node:net';
import { hostname } from 'node:os';
import type { Duplex } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { type Clock, every } from '../../../protocol/clock.ts';
import { LIMITS, LINK_PATH, MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { lanAddresses } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import type { Certificate } from './certificates.ts';
import { hostOf, LOOPBACK, listen } from './listen.ts';

/** Nagle's algorithm would add 40 ms to a press. TCP keep-alive finds the dead among clients that set none of MQTT's. */
const MQTT_SOCKETS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: MINUTE_MS };
/** How long a stopping hub lets the last answers drain. */
const DRAIN_MS = SECOND_MS;
const SECURE_PORTS = {
  https: { name: 'HTTPS', setting: 'port', above: 1 },
  mqtts: { name: 'MQTTS', setting: 'mqttPort', above: 7000 },
} as const;

interface ListenersOptions {
  settings: Settings;
  clock: Clock;
  log: Log;
  refusals: Refusals;
  hubId: string;
}

/** What is behind the listeners, the same with TLS as without. */
export interface Handlers {
  request: RequestListener;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  mqtt(socket: Socket): void;
}

export interface Addresses {
  http: string;
  ws: string;
  mqtt: string;
  https?: string;
  mqtts?: string;
}

export const usesTls = ({ lan, tls }: Pick<Settings, 'lan' | 'tls'>) =>
  tls.enabled ?? (lan || tls.cert !== undefined || tls.clientCa !== undefined);

/** A port without TLS would be a way around client certificates. */
export const isPlainOnLan = ({ lan, tls }: Pick<Settings, 'lan' | 'tls'>) => lan && tls.clientCa === undefined;

/** The host names by which the hub may be addressed, beside its addresses. */
export function hostNames({ lan, allowedHosts }: Settings, localName?: string): string[] {
  const machine = hostname().toLowerCase();
  const own = [...(localName ? [localName] : []), `${machine.split('.')[0]}.local`, machine];
  return [...(lan ? own : []), ...allowedHosts];
}

export const namesToVouchFor = (settings: Settings, localName?: string) => [
  ...new Set([...hostNames(settings, localName), ...(settings.lan ? lanAddresses() : []), 'localhost', LOOPBACK]),
];

/** Gives nothing for a client that has merely gone away. */
function handshakeFault(error: Error, { authorizationError }: TLSSocket): string | undefined {
  const code = systemCodeOf(error) ?? '';
  if (authorizationError) return `Its client certificate is not accepted (${authorizationError}).`;
  if (code.endsWith('PEER_DID_NOT_RETURN_A_CERTIFICATE')) return 'It has no client certificate.';
  if (!code.startsWith('ERR_SSL_')) return undefined;
  return /CERTIFICATE|UNKNOWN_CA/.test(code)
    ? 'It does not trust the certificate of the hub.'
    : `It did not finish a TLS handshake (${code}). Is it on the right port?`;
}

/** The hub's ports, its certificate, and its advertisement on the network. */
export class Listeners {
  /** The hub's own name in `.local`. */
  readonly localName: string;
  certificate?: Certificate;
  readonly #options: ListenersOptions;
  readonly #ports: Partial<Record<keyof Addresses, number>> = {};
  readonly #servers: Server[] = [];
  readonly #webServers: WebServer[] = [];
  readonly #greeting = new Set<Socket>();
  readonly #chores: (() => unknown)[] = [];

  constructor(options: ListenersOptions) {
    const { settings, hubId } = options;
    this.#options = options;
    this.localName = `${settings.mdns.name ?? `aip-${hubId.slice(-5).toLowerCase()}`}.local`;
  }

  /** As reached at one of this machine's names or addresses. */
  addressesAt(address = LOOPBACK): Addresses {
    const at = (scheme: keyof Addresses) => `${scheme}://${hostOf(address)}:${this.#ports[scheme]}`;
    const plain = { http: at('http'), ws: at('http').replace('http', 'ws') + LINK_PATH, mqtt: at('mqtt') };
    return this.certificate ? { ...plain, https: at('https'), mqtts: at('mqtts') } : plain;
  }

  /** The caller owes it a `close`, even if this fails. */
  async open(handlers: Handlers): Promise<void> {
    const { settings, clock, log, hubId } = this.#options;
    const { port, mqttPort } = settings;
    const lan = isPlainOnLan(settings);
    const ports = this.#ports;
    // All that takes time comes first, so that no request is read before the hub is ready for it.
    const advertiser = settings.lan && settings.mdns.enabled ? await import('./mdns.ts') : undefined;
    const secure = usesTls(settings) ? await this.#secureServers(handlers) : undefined;
    const [web, broker] = [httpServer(handlers.request), tcpServer(MQTT_SOCKETS, handlers.mqtt)];
    this.#webServers.push(web.on('upgrade', handlers.upgrade));
    this.#servers.push(web, broker);

    ports.http = await listen(web, { port, lan, name: 'HTTP', flag: '--port' });
    ports.mqtt = await listen(broker, { port: mqttPort, lan, name: 'MQTT', flag: '--mqtt-port' });
    if (secure) {
      ports.https = await this.#listenSecurely(secure.web, 'https');
      ports.mqtts = await this.#listenSecurely(secure.broker, 'mqtts');
    }
    if (!advertiser) return;
    const text = { id: hubId, mqtt: ports.mqtt, https: ports.https, mqtts: ports.mqtts };
    this.#chores.push(advertiser.advertise({ host: this.localName, port: ports.http, text, clock, log }));
  }

  /** Lets nobody else in, runs `sayGoodbye`, and then shows out whoever is left. */
  async close(sayGoodbye: () => Promise<void>): Promise<void> {
    const closed = this.#servers.map((server) => new Promise((resolve) => server.close(resolve)));
    const choresOver = this.#chores.map((stop) => stop());
    await sayGoodbye();
    for (const server of this.#webServers) server.closeIdleConnections();
    const deadline = setTimeout(() => {
      for (const server of this.#webServers) server.closeAllConnections();
      for (const socket of this.#greeting) socket.destroy();
    }, DRAIN_MS);
    await Promise.all([...closed, ...choresOver]);
    clearTimeout(deadline);
  }

  async #secureServers(handlers: Handlers) {
    const { settings, clock, log } = this.#options;
    const [https, tls, { currentCertificate }] = await Promise.all([
      import('node:https'),
      import('node:tls'),
      import('./certificates.ts'),
    ]);
    const names = () => namesToVouchFor(settings, this.localName);
    const current = () => currentCertificate({ settings, clock, names, title: `AIP Device Hub (${this.localName})` });
    this.certificate = await current();
    const options = {
      ...this.certificate,
      requestCert: Boolean(this.certificate.ca),
      handshakeTimeout: LIMITS.handshakeMs,
    };
    const web = https.createServer(options, handlers.request).on('upgrade', handlers.upgrade);
    const broker = tls.createServer({ ...options, ...MQTT_SOCKETS }, handlers.mqtt);
    for (const server of [web, broker]) this.#watchHandshakes(server);
    this.#webServers.push(web);
    this.#servers.push(web, broker);

    let lastFault: string | undefined;
    const renew = async () => {
      try {
        const certificate = await current();
        lastFault = undefined;
        if (certificate.cert === this.certificate?.cert && certificate.ca === this.certificate.ca) return;
        for (const server of [web, broker]) server.setSecureContext(certificate);
        this.certificate = certificate;
        log.info('serving a new certificate');
      } catch (error) {
        if (lastFault !== messageOf(error)) log.warn(`keeping the certificate as it was: ${messageOf(error)}`);
        lastFault = messageOf(error);
      }
    };
    this.#chores.push(every(clock, MINUTE_MS, renew));
    return { web, broker };
  }

  /** A socket that never finishes its handshake belongs to no request and no link, so it is kept track of here. */
  #watchHandshakes(server: Server): void {
    const addresses = new WeakMap<object, string>();
    server.on('connection', (socket) => {
      this.#greeting.add(socket.on('close', () => this.#greeting.delete(socket)));
      addresses.set(socket, socket.remoteAddress ?? '');
    });
    server.on('tlsClientError', (error: Error, socket: TLSSocket) => {
      const message = handshakeFault(error, socket);
      socket.destroy();
      if (!message) return;
      const address = addresses.get(Reflect.get(socket, '_parent')) ?? '';
      this.#options.refusals.note({ address }, { code: 'bad_request', message });
    });
  }

  /** A port that the owner did not choose must not stop the hub, so if it is taken another will do. */
  async #listenSecurely(server: Server, scheme: keyof typeof SECURE_PORTS): Promise<number> {
    const { settings, log } = this.#options;
    const { name, setting, above } = SECURE_PORTS[scheme];
    const on = (port: number) => listen(server, { port, lan: settings.lan, name, flag: `tls.${setting}:` });
    const chosen = settings.tls[setting];
    if (chosen !== undefined) return on(chosen);
    return on(settings[setting] && settings[setting] + above).catch((error: unknown) => {
      log.warn(`${messageOf(error)} Using a free one until "tls.${setting}" is set.`);
      return on(0);
    });
  }
}
