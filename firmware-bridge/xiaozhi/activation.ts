// What stock xiaozhi-esp32 firmware asks of its OTA address at boot, and how it is let in.
import { MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';

export const XIAOZHI_PATHS = { ota: '/xiaozhi/ota', activate: '/xiaozhi/ota/activate', socket: '/xiaozhi/v1' };

type Headers = Record<string, string | string[] | undefined>;

export interface Speaker {
  /** Its MAC address with its Client-Id, which is random and the only secret that it has. */
  secret: string;
  name: string;
}

/** Its identity is taken from the headers alone: the firmware builds its body with no escaping, so that may not parse. */
export function speakerOf(headers: Headers): Speaker {
  const [mac, clientId] = [String(headers['device-id']).toLowerCase(), String(headers['client-id']).toLowerCase()];
  if (!/^([0-9a-f]{2}:){5}[0-9a-f]{2}$/.test(mac) || !/^[\w-]{16,64}$/.test(clientId)) {
    throw new AIPError('bad_request', 'A xiaozhi sends its MAC address as Device-Id, and a UUID as Client-Id.');
  }
  return { secret: `${mac} ${clientId}`, name: `xiaozhi ${mac}` };
}

export const tokenOf = (headers: Headers) => /^Bearer +(\S+)$/i.exec(String(headers.authorization))?.[1] ?? '';

/**
 * The answer to its check for a new version. It has no `mqtt`, which would win over `websocket`, and no `firmware`.
 * What it leaves out the device keeps from before, so the token and the version are always there.
 */
export function checkInReply(
  standing: { token: string } | { userCode: string },
  { origin, now, timeZone }: { origin: string; now: number; timeZone?: string },
): object {
  const url = `${origin.replace(/^http/, 'ws')}${XIAOZHI_PATHS.socket}/`;
  const server_time = { timestamp: now, timezone_offset: offsetMinutes(now, timeZone) };
  if ('token' in standing) return { server_time, websocket: { url, token: standing.token, version: 1 } };
  const { userCode: code } = standing;
  // With no challenge the device would never ask whether it has been approved.
  const activation = { code, message: `aip devices approve\n${code}`, challenge: code };
  return { server_time, websocket: { url, token: '', version: 1 }, activation };
}

function offsetMinutes(now: number, timeZone?: string): number {
  const onTheWall = Date.parse(`${new Date(now).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`);
  return Math.round((onTheWall - now) / MINUTE_MS);
}
