import { once } from 'node:events';
import { isIPv6, type Server } from 'node:net';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { normalizeAddress } from '../../base/settings/interfaces.ts';

export const LOOPBACK = '127.0.0.1';
/** The accept queue is long because all devices reconnect at once after a power cut. */
const BACKLOG = 4096;

const LISTEN_ERRORS: Record<string, string> = {
  EADDRINUSE: 'is taken by another program',
  EACCES: 'is not open to this user',
};

/** Starts listening, and resolves with the bound port. The error's hint names the flag that sets another port. */
export async function listen(server: Server, options: { port: number; lan: boolean; name: string; flag: string }) {
  try {
    await once(
      server.listen({ port: options.port, host: options.lan ? undefined : LOOPBACK, backlog: BACKLOG }),
      'listening',
    );
  } catch (error) {
    const reason = LISTEN_ERRORS[systemCodeOf(error) ?? ''] ?? `cannot be opened: ${messageOf(error)}`;
    throw new AIPError('conflict', `The ${options.name} port ${options.port} ${reason}.`, {
      hint: `Choose another with ${options.flag}, such as ${options.flag} ${options.port < 1024 ? options.port + 8000 : (options.port % 65_535) + 1}.`,
    });
  }
  return portOf(server);
}

export function portOf(server: Server): number {
  const address = server.address();
  return typeof address === 'object' && address ? address.port : 0;
}

/** Formats a socket address as the host of a URL. */
export function hostOf(address: string): string {
  const plain = normalizeAddress(address);
  return isIPv6(plain) ? `[${plain}]` : plain;
}
