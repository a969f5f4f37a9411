import { X509Certificate } from 'node:crypto';
import type { NetworkRecord } from '../../protocol/records/network.ts';
import type { Parts } from '../parts.ts';
import { lanAddresses } from './interfaces.ts';

export function describeNetwork({ settings, doors, stock }: Parts): NetworkRecord {
  const { lan, mdns, publicUrl } = settings;
  const authority = doors.certificate?.authority;
  return {
    lan,
    addresses: lan ? lanAddresses().map((address) => doors.addressesAt(address)) : [doors.addressesAt()],
    localName: lan && mdns.enabled ? doors.localName : undefined,
    publicUrl,
    authority: authority && new X509Certificate(authority).fingerprint256,
    broker: stock.broker,
  };
}
