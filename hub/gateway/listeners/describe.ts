import { X509Certificate } from 'node:crypto';
import type { HttpsInfo } from '../../../protocol/pages.ts';
import type { NetworkRecord } from '../../../protocol/records/network.ts';
import { lanAddresses } from '../../base/settings/interfaces.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { coversName } from './key-pair.ts';
import { certificateNames, isPlainOnLan, type Listeners } from './listeners.ts';

export interface NetworkView {
  settings: Settings;
  listeners: Listeners;
}

export function describeNetwork({ settings, listeners }: NetworkView): NetworkRecord {
  const { lan, mdns, publicUrl } = settings;
  const addresses = lan ? lanAddresses().map((address) => listeners.addressesAt(address)) : [listeners.addressesAt()];
  const plain = lan ? addresses[0]?.http : undefined;
  const secure = plain ? httpsInfoFor(plain, { settings, listeners }) : {};
  return {
    lan,
    addresses,
    localName: lan && mdns.enabled ? listeners.localName : undefined,
    publicUrl,
    // A new phone does not trust the hub's own authority, so it starts on plain HTTP, where a page explains how to.
    entrance: publicUrl ?? (secure.authority && isPlainOnLan(settings) ? plain : (secure.origin ?? plain)),
    authority: fingerprintOf(listeners.certificate?.authority),
  };
}

/**
 * Returns the HTTPS origin for a browser that has reached the hub at `origin`. The host stays the same if the
 * certificate covers it.
 */
export function httpsInfoFor(origin: string, { settings, listeners }: NetworkView): HttpsInfo {
  const { publicUrl } = settings;
  if (publicUrl?.startsWith('https:')) return { origin: publicUrl };
  if (!listeners.certificate) return {};
  const certificate = new X509Certificate(listeners.certificate.cert);
  const { hostname } = new URL(origin);
  const covered = [hostname, ...certificateNames(settings, listeners.localName)].find((name) =>
    coversName(certificate, name),
  );
  return {
    origin: listeners.addressesAt(covered ?? hostname).https,
    authority: fingerprintOf(listeners.certificate.authority),
  };
}

const fingerprintOf = (pem?: string) => pem && new X509Certificate(pem).fingerprint256;
