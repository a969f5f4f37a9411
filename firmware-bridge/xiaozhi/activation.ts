// Activation of stock xiaozhi-esp32 firmware: the request that it sends to its OTA address at boot, and the reply.
import { MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';

export const XIAOZHI_PATHS = { ota: '/xiaozhi/ota', activate: '/xiaozhi/ota/activate', socket: '/xiaozhi/v1' };

type Headers = Record<string, string | string[] | undefined>;

export interface Speaker {
  /**
   * The speaker's MAC address and its Client-Id. The Client-Id is random, and is the only secret that the speaker has.
   */
  secret: string;
  name: string;
}

/**
 * Identifies a speaker by its headers alone. The firmware builds the body with no escaping, so the body may not parse.
 */
export function speakerOf(headers: Headers): Speaker {
  const [mac, clientId] = [String(headers['device-id']).toLowerCase(), String(headers['client-id']).toLowerCase()];
  if (!/^([0-9a-f]{2}:){5}[0-9a-f]{2}$/.test(mac) || !/^[\w-]{16,64}$/.test(clientId)) {
    throw new AIPError('bad_request', 'A xiaozhi sends its MAC address as Device-Id, and a UUID as Client-Id.');
  }
  return { secret: `${mac} ${clientId}`, name: `xiaozhi ${mac}` };
}

export const tokenOf = (headers: Headers) => /^Bearer +(\S+)$/i.exec(String(headers.authorization))?.[1] ?? '';

/**
 * Builds the reply to the firmware's check for a new version. The reply has no `mqtt`, which the firmware would prefer
 * to `websocket`, and no `firmware`. The device keeps its old value for any field that is left out, so `token` and
 * `version` are always present.
 */
export function checkInReply(
  pairingState: { token: string } | { userCode: string },
  { origin, now, timeZone }: { origin: string; now: number; timeZone?: string },
): object {
  const url = `${origin.replace(/^http/, 'ws')}${XIAOZHI_PATHS.socket}/`;
  const server_time = { timestamp: now, timezone_offset: offsetMinutes(now, timeZone) };
  if ('token' in pairingState) return { server_time, websocket: { url, token: pairingState.token, version: 1 } };
  const { userCode: code } = pairingState;
  // With no challenge the device would never ask whether it has been approved.
  const activation = { code, message: `aip devices approve\n${code}`, challenge: code };
  return { server_time, websocket: { url, token: '', version: 1 }, activation };
}

function offsetMinutes(now: number, timeZone?: string): number {
  const localTime = Date.parse(`${new Date(now).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`);
  return Math.round((localTime - now) / MINUTE_MS);
}
