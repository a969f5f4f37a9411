import { once } from 'node:events';
import { isIPv6, type Server } from 'node:net';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { plainAddress } from '../../base/settings/interfaces.ts';

export const LOOPBACK = '127.0.0.1';
/** A fleet that wakes after a power cut connects all at once. */
const BACKLOG = 4096;

const FAULTS: Record<string, string> = {
  EADDRINUSE: 'is taken by another program',
  EACCES: 'is not open to this user',
};

/** Resolves with the port. A failure names the flag that chooses another. */
export async function listen(server: Server, at: { port: number; lan: boolean; name: string; flag: string }) {
  try {
    await once(server.listen({ port: at.port, host: at.lan ? undefined : LOOPBACK, backlog: BACKLOG }), 'listening');
  } catch (error) {
    const fault = FAULTS[systemCodeOf(error) ?? ''] ?? `cannot be opened: ${messageOf(error)}`;
    throw new AIPError('conflict', `The ${at.name} port ${at.port} ${fault}.`, {
      hint: `Choose another with ${at.flag}, such as ${at.flag} ${at.port < 1024 ? at.port + 8000 : (at.port % 65_535) + 1}.`,
    });
  }
  return portOf(server);
}

export function portOf(server: Server): number {
  const address = server.address();
  return typeof address === 'object' && address ? address.port : 0;
}

/** A socket's address as the host of a URL. */
export function hostOf(address: string): string {
  const plain = plainAddress(address);
  return isIPv6(plain) ? `[${plain}]` : plain;
}
