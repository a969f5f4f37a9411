import { X509Certificate } from 'node:crypto';
import type { SecureWay } from '../../../protocol/pages.ts';
import type { NetworkRecord } from '../../../protocol/records/network.ts';
import type { Parts } from '../../app/parts.ts';
import { lanAddresses } from '../../base/settings/interfaces.ts';
import { covers } from './key-pair.ts';
import { isPlainOnLan, namesToVouchFor } from './listeners.ts';

export function describeNetwork(parts: Parts): NetworkRecord {
  const { settings, listeners, stock } = parts;
  const { lan, mdns, publicUrl } = settings;
  const addresses = lan ? lanAddresses().map((address) => listeners.addressesAt(address)) : [listeners.addressesAt()];
  const plain = lan ? addresses[0]?.http : undefined;
  const secure = plain ? secureWayFrom(plain, parts) : {};
  return {
    lan,
    addresses,
    localName: lan && mdns.enabled ? listeners.localName : undefined,
    publicUrl,
    // A phone that has yet to trust the hub's own authority is met on plain HTTP, and shown how.
    entrance: publicUrl ?? (secure.authority && isPlainOnLan(settings) ? plain : (secure.origin ?? plain)),
    authority: fingerprintOf(listeners.certificate?.authority),
    broker: stock.broker,
  };
}

/** How a browser that has reached the hub at some origin gets to HTTPS: by the same host, if the certificate is for that. */
export function secureWayFrom(origin: string, { settings, listeners }: Parts): SecureWay {
  const { publicUrl } = settings;
  if (publicUrl?.startsWith('https:')) return { origin: publicUrl };
  if (!listeners.certificate) return {};
  const certificate = new X509Certificate(listeners.certificate.cert);
  const { hostname } = new URL(origin);
  const covered = [hostname, ...namesToVouchFor(settings, listeners.localName)].find((name) =>
    covers(certificate, name),
  );
  return {
    origin: listeners.addressesAt(covered ?? hostname).https,
    authority: fingerprintOf(listeners.certificate.authority),
  };
}

const fingerprintOf = (pem?: string) => pem && new X509Certificate(pem).fingerprint256;
