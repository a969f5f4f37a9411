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

/** Nagle's algorithm would add 40 ms to a press. TCP keep-alive detects dead clients that set no MQTT keep-alive. */
const MQTT_SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: MINUTE_MS };
/** How long a stopping hub waits for the last responses before it destroys their connections. */
const DRAIN_MS = SECOND_MS;
/** By default a TLS port is its plain port plus `offset`. */
const SECURE_PORTS = {
  https: { name: 'HTTPS', setting: 'port', offset: 1 },
  mqtts: { name: 'MQTTS', setting: 'mqttPort', offset: 7000 },
} as const;

interface ListenersOptions {
  settings: Settings;
  clock: Clock;
  log: Log;
  refusals: Refusals;
  hubId: string;
}

/** The handlers of incoming traffic, shared by the plain and the TLS ports. */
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

/** The host names by which the hub may be addressed, in addition to its IP addresses. */
export function hostNames({ lan, allowedHosts }: Settings, localName?: string): string[] {
  const machine = hostname().toLowerCase();
  const own = [...(localName ? [localName] : []), `${machine.split('.')[0]}.local`, machine];
  return [...(lan ? own : []), ...allowedHosts];
}

/** The host names and addresses that the hub's certificate should cover. */
export const certificateNames = (settings: Settings, localName?: string) => [
  ...new Set([...hostNames(settings, localName), ...(settings.lan ? lanAddresses() : []), 'localhost', LOOPBACK]),
];

/** Explains a failed TLS handshake to the owner. Returns `undefined` if the client has merely disconnected. */
function describeHandshakeError(error: Error, { authorizationError }: TLSSocket): string | undefined {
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
  readonly #rawTlsSockets = new Set<Socket>();
  readonly #stopFunctions: (() => unknown)[] = [];

  constructor(options: ListenersOptions) {
    const { settings, hubId } = options;
    this.#options = options;
    this.localName = `${settings.mdns.name ?? `aip-${hubId.slice(-5).toLowerCase()}`}.local`;
  }

  /** Returns the hub's URLs at one of this machine's names or addresses. */
  addressesAt(address = LOOPBACK): Addresses {
    const at = (scheme: keyof Addresses) => `${scheme}://${hostOf(address)}:${this.#ports[scheme]}`;
    const plain = { http: at('http'), ws: at('http').replace('http', 'ws') + LINK_PATH, mqtt: at('mqtt') };
    return this.certificate ? { ...plain, https: at('https'), mqtts: at('mqtts') } : plain;
  }

  /** Opens the ports. The caller must call `close`, even if this fails. */
  async open(handlers: Handlers): Promise<void> {
    const { settings, clock, log, hubId } = this.#options;
    const { port, mqttPort } = settings;
    const lan = isPlainOnLan(settings);
    const ports = this.#ports;
    // Do the slow work before opening any port, so that no request is read before the hub is ready for it.
    const advertiser = settings.lan && settings.mdns.enabled ? await import('./mdns.ts') : undefined;
    const secure = usesTls(settings) ? await this.#createTlsServers(handlers) : undefined;
    const [web, broker] = [httpServer(handlers.request), tcpServer(MQTT_SOCKET_OPTIONS, handlers.mqtt)];
    this.#webServers.push(web.on('upgrade', handlers.upgrade));
    this.#servers.push(web, broker);

    ports.http = await listen(web, { port, lan, name: 'HTTP', flag: '--port' });
    ports.mqtt = await listen(broker, { port: mqttPort, lan, name: 'MQTT', flag: '--mqtt-port' });
    if (secure) {
      ports.https = await this.#listenWithTls(secure.web, 'https');
      ports.mqtts = await this.#listenWithTls(secure.broker, 'mqtts');
    }
    if (!advertiser) return;
    const text = { id: hubId, mqtt: ports.mqtt, https: ports.https, mqtts: ports.mqtts };
    this.#stopFunctions.push(advertiser.advertise({ host: this.localName, port: ports.http, text, clock, log }));
  }

  /** Stops accepting connections, runs `shutDown`, and then closes the connections that remain. */
  async close(shutDown: () => Promise<void>): Promise<void> {
    const closed = this.#servers.map((server) => new Promise((resolve) => server.close(resolve)));
    const stopped = this.#stopFunctions.map((stop) => stop());
    await shutDown();
    for (const server of this.#webServers) server.closeIdleConnections();
    const deadline = setTimeout(() => {
      for (const server of this.#webServers) server.closeAllConnections();
      for (const socket of this.#rawTlsSockets) socket.destroy();
    }, DRAIN_MS);
    await Promise.all([...closed, ...stopped]);
    clearTimeout(deadline);
  }

  async #createTlsServers(handlers: Handlers) {
    const { settings, clock, log } = this.#options;
    const [https, tls, { currentCertificate }] = await Promise.all([
      import('node:https'),
      import('node:tls'),
      import('./certificates.ts'),
    ]);
    const names = () => certificateNames(settings, this.localName);
    const current = () => currentCertificate({ settings, clock, names, title: `AIP Device Hub (${this.localName})` });
    this.certificate = await current();
    const options = {
      ...this.certificate,
      requestCert: Boolean(this.certificate.ca),
      handshakeTimeout: LIMITS.handshakeMs,
    };
    const web = https.createServer(options, handlers.request).on('upgrade', handlers.upgrade);
    const broker = tls.createServer({ ...options, ...MQTT_SOCKET_OPTIONS }, handlers.mqtt);
    for (const server of [web, broker]) this.#watchHandshakes(server);
    this.#webServers.push(web);
    this.#servers.push(web, broker);

    let lastError: string | undefined;
    const renew = async () => {
      try {
        const certificate = await current();
        lastError = undefined;
        if (certificate.cert === this.certificate?.cert && certificate.ca === this.certificate.ca) return;
        for (const server of [web, broker]) server.setSecureContext(certificate);
        this.certificate = certificate;
        log.info('serving a new certificate');
      } catch (error) {
        if (lastError !== messageOf(error)) log.warn(`keeping the certificate as it was: ${messageOf(error)}`);
        lastError = messageOf(error);
      }
    };
    this.#stopFunctions.push(every(clock, MINUTE_MS, renew));
    return { web, broker };
  }

  /**
   * Tracks raw sockets for `close`, because one that never finishes its TLS handshake belongs to no request or link.
   * Also records failed handshakes as refusals.
   */
  #watchHandshakes(server: Server): void {
    const addresses = new WeakMap<object, string>();
    server.on('connection', (socket) => {
      this.#rawTlsSockets.add(socket.on('close', () => this.#rawTlsSockets.delete(socket)));
      addresses.set(socket, socket.remoteAddress ?? '');
    });
    server.on('tlsClientError', (error: Error, socket: TLSSocket) => {
      const message = describeHandshakeError(error, socket);
      socket.destroy();
      if (!message) return;
      const address = addresses.get(Reflect.get(socket, '_parent')) ?? '';
      this.#options.refusals.record({ address }, { code: 'bad_request', message });
    });
  }

  /** Opens a TLS port. If the owner has not set one and the default is taken, falls back to a free port. */
  async #listenWithTls(server: Server, scheme: keyof typeof SECURE_PORTS): Promise<number> {
    const { settings, log } = this.#options;
    const { name, setting, offset } = SECURE_PORTS[scheme];
    const on = (port: number) => listen(server, { port, lan: settings.lan, name, flag: `tls.${setting}:` });
    const chosen = settings.tls[setting];
    if (chosen !== undefined) return on(chosen);
    return on(settings[setting] && settings[setting] + offset).catch((error: unknown) => {
      log.warn(`${messageOf(error)} Using a free one until "tls.${setting}" is set.`);
      return on(0);
    });
  }
}
