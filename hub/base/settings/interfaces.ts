import { BlockList, isIP } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

/** Docker's and libvirt's bridges lead to no device, so their addresses are shown last. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|tun|utun)/;

/** This machine's IPv4 addresses on networks, the likeliest first. */
export function lanInterfaces(): NetworkInterfaceInfo[] {
  return Object.entries(networkInterfaces())
    .sort(([a], [b]) => Number(VIRTUAL.test(a)) - Number(VIRTUAL.test(b)))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4');
}

export const lanAddresses = () => lanInterfaces().map(({ address }) => address);

/** A socket's address as people write it: IPv4 without its IPv6 wrapping, and with no zone. */
export const plainAddress = (address = '') => address.replace(/^::ffff:(?=\d+\.)|%.*$/, '');

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

export function isRange(text: string): boolean {
  const [, address = '', bits = '0'] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

/** A test of whether an address is in any of some addresses and ranges, such as "10.0.0.0/8". */
export function within(ranges: string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = '', bits] = range.split('/');
    if (bits === undefined) list.addAddress(address, familyOf(address));
    else list.addSubnet(address, Number(bits), familyOf(address));
  }
  return (address) => ranges.length > 0 && isIP(address) !== 0 && list.check(address, familyOf(address));
}
