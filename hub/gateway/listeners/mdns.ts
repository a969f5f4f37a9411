// A responder for one DNS-SD service (RFC 6762, RFC 6763). On each network it advertises only the hub's address on that
// network, so that no device is sent to a Docker bridge. It does not probe for name conflicts, as the name comes from
// the hub's random id.
import type { RemoteInfo } from 'node:dgram';
import type { Answer } from 'dns-packet';
import multicastDns from 'multicast-dns';
import { type Clock, every } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { messageOf } from '../../../protocol/errors.ts';
import { createAddressMatcher, lanInterfaces } from '../../base/settings/interfaces.ts';
import type { Log } from '../../base/telemetry/log.ts';

const SERVICE = '_aip._tcp.local';
const ALL_SERVICES = '_services._dns-sd._udp.local';
const MDNS_PORT = 5353;
const TTL_SECONDS = 120;
/** The short TTL for a plain DNS client, which receives no goodbye packet (RFC 6762 section 6.7). */
const LEGACY_TTL_SECONDS = 10;
const POLL_MS = 5 * SECOND_MS;

interface AdvertOptions {
  /** Ends in `.local`. */
  host: string;
  port: number;
  text: Record<string, string | number | undefined>;
  clock: Clock;
  log: Log;
}

/** Advertises on every network, polling for changes. Returns a function that sends goodbye packets and stops. */
export function advertise(options: AdvertOptions): () => Promise<void> {
  const responders = new Map<string, () => Promise<void>>();
  function syncResponders(): void {
    const networks = lanInterfaces().flatMap(({ cidr }) => cidr ?? []);
    for (const [network, stop] of responders)
      if (!networks.includes(network) && responders.delete(network)) void stop();
    for (const network of networks) if (!responders.has(network)) responders.set(network, respondOn(network, options));
  }
  syncResponders();
  const stopPolling = every(options.clock, POLL_MS, syncResponders);
  return async () => {
    stopPolling();
    await Promise.all([...responders.values()].map((stop) => stop()));
  };
}

function respondOn(network: string, options: AdvertOptions): () => Promise<void> {
  const { clock, log } = options;
  const [address = ''] = network.split('/');
  const isOnNetwork = createAddressMatcher([network]);
  const mdns = multicastDns({ interface: address, bind: '0.0.0.0' });
  const announce = (ttl: number, done?: () => void) => mdns.respond(recordsOf(address, ttl, options), done);
  mdns.on('error', (error) => log.warn({ address }, `devices cannot find the hub by mDNS: ${messageOf(error)}`));

  function answer({ id, questions }: multicastDns.QueryPacket, querier: RemoteInfo): void {
    if (!isOnNetwork(querier.address)) return;
    const isLegacy = querier.port !== MDNS_PORT;
    const records = recordsOf(address, isLegacy ? LEGACY_TTL_SECONDS : TTL_SECONDS, options);
    const isAsked = (record: Answer) =>
      questions.some(({ name, type }) => name.toLowerCase() === record.name && [record.type, 'ANY'].includes(type));
    const [answers, additionals] = [records.filter(isAsked), records.filter((record) => !isAsked(record))];
    if (answers.length === 0) return;
    if (!isLegacy) return mdns.respond({ answers, additionals });
    const withoutFlush = (each: Answer[]) => each.map((record) => ({ ...record, flush: false }));
    const asked = questions.filter(({ name }) => records.some((record) => record.name === name.toLowerCase()));
    const echoed = asked.map(({ name, type }) => ({ name, type }));
    mdns.respond(
      { id, questions: echoed, answers: withoutFlush(answers), additionals: withoutFlush(additionals) },
      querier,
    );
  }
  mdns.on('query', answer);

  announce(TTL_SECONDS);
  const cancelRepeat = clock.after(SECOND_MS, () => announce(TTL_SECONDS));
  return () => {
    cancelRepeat();
    return new Promise((resolve) => announce(0, () => mdns.destroy(resolve)));
  };
}

function recordsOf(address: string, ttl: number, { host, port, text }: AdvertOptions): Answer[] {
  const instance = `${host.replace(/\.local$/, '')}.${SERVICE}`;
  const pairs = Object.entries(text).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`));
  return [
    { type: 'PTR', name: SERVICE, ttl, data: instance },
    { type: 'SRV', name: instance, ttl, flush: true, data: { target: host, port } },
    { type: 'TXT', name: instance, ttl, flush: true, data: pairs },
    { type: 'A', name: host, ttl, flush: true, data: address },
    { type: 'PTR', name: ALL_SERVICES, ttl, data: SERVICE },
  ];
}
