// Simulates xiaozhi-esp32 2.4 from power-on to standby. It rejects any reply that would make the firmware fail.
import { z } from 'zod';
import { type Clock, pause } from '../../protocol/clock.ts';
import { SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { parse } from '../../protocol/parse.ts';

const POLL_MS = 3 * SECOND_MS;
const POLLS_IN_A_ROUND = 10;

export interface Board {
  mac: string;
  clientId: string;
}

const reply = z.object({
  mqtt: z.undefined('must be absent, or the firmware would use it').optional(),
  firmware: z.undefined('must be absent, or the firmware may upgrade').optional(),
  // The firmware writes every member to flash, and its URL parser treats the first colon after the scheme as the
  // port's.
  websocket: z.strictObject({
    url: z.string().regex(/^wss?:\/\/[^:/[]+(:\d+)?\/[^:]*$/),
    token: z.string(),
    version: z.literal([1, 2, 3]),
  }),
  server_time: z.object({ timestamp: z.number(), timezone_offset: z.int() }),
  activation: z.object({ code: z.string().regex(/^\d+$/), message: z.string(), challenge: z.string() }).optional(),
});

export type SocketSettings = z.infer<typeof reply>['websocket'];

export const headersOf = ({ mac, clientId }: Board) => ({ 'Device-Id': mac, 'Client-Id': clientId });

/**
 * Resolves once the owner has approved the device. `onCode` is called in each round of polling, when a real device
 * would speak its code.
 */
export async function boot(
  otaUrl: string,
  board: Board,
  { clock, signal, onCode }: { clock: Clock; signal?: AbortSignal; onCode(code: string): void },
): Promise<SocketSettings> {
  const headers = {
    ...headersOf(board),
    'Activation-Version': '1',
    'User-Agent': 'simulated/2.4.2',
    'Content-Type': 'application/json',
  };
  const post = (url: string, body: string) =>
    fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal }).catch(() => {
      throw signal?.aborted
        ? new AIPError('cancelled', 'It was switched off.')
        : new AIPError('unavailable', `Cannot reach ${url}.`);
    });
  for (;;) {
    // The firmware puts the Wi-Fi network's name into the body unescaped, so this JSON is invalid on purpose.
    const response = await post(
      otaUrl,
      `{"version":2,"mac_address":"${board.mac}","board":{"ssid":"Ann's "fast" Wi-Fi"}}`,
    );
    if (response.status !== 200)
      throw new AIPError('unavailable', `${otaUrl} answered ${response.status}: ${await response.text()}`);
    const { websocket, activation } = parse(reply, await response.json());
    if (!activation) return websocket;
    onCode(activation.code);
    for (let poll = 0; poll < POLLS_IN_A_ROUND; poll++) {
      const answer = await post(`${otaUrl.replace(/\/$/, '')}/activate`, '{}');
      await answer.body?.cancel();
      if (answer.status === 200) break;
      await pause(clock, POLL_MS, signal);
    }
  }
}
