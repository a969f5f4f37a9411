import { BlockList, isIP } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';

/** Docker's and libvirt's bridges lead to no device, so their addresses are shown last. */
const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr|vmnet|tun|utun)/;

/** Returns this machine's non-loopback IPv4 interfaces, with physical interfaces before virtual ones. */
export function lanInterfaces(): NetworkInterfaceInfo[] {
  return Object.entries(networkInterfaces())
    .sort(([a], [b]) => Number(VIRTUAL_INTERFACE.test(a)) - Number(VIRTUAL_INTERFACE.test(b)))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4');
}

export const lanAddresses = () => lanInterfaces().map(({ address }) => address);

/** Strips the IPv4-mapped prefix (`::ffff:`) and the zone id from a socket's address. */
export const normalizeAddress = (address = '') => address.replace(/^::ffff:(?=\d+\.)|%.*$/, '');

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

export function isAddressOrRange(text: string): boolean {
  const [, address = '', bits = '0'] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

/** Returns a predicate that tests an address against a list of addresses and CIDR ranges, such as "10.0.0.0/8". */
export function createAddressMatcher(ranges: string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = '', bits] = range.split('/');
    if (bits === undefined) list.addAddress(address, familyOf(address));
    else list.addSubnet(address, Number(bits), familyOf(address));
  }
  return (address) => ranges.length > 0 && isIP(address) !== 0 && list.check(address, familyOf(address));
}
