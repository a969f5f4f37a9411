// One Web Push: encrypted for the browser alone (RFC 8291), and signed for its service (RFC 8292).
import { createECDH } from 'node:crypto';
import { generateRequestDetails, generateVAPIDKeys } from 'web-push';
import { DAY_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { PushMessage, PushTarget } from '../../../protocol/records/push.ts';

export interface SenderKeys {
  publicKey: string;
  privateKey: string;
}

export const newSenderKeys: () => SenderKeys = generateVAPIDKeys;

export function requireValidKey({ keys }: PushTarget): void {
  const ours = createECDH('prime256v1');
  ours.generateKeys();
  try {
    ours.computeSecret(Buffer.from(keys.p256dh, 'base64url'));
  } catch {
    throw new AIPError('bad_request', '"keys.p256dh" is not a P-256 public key.');
  }
}

/** Resolves with the service's HTTP status. */
export async function sendPush(
  target: PushTarget,
  message: PushMessage,
  { signal, ...vapidDetails }: SenderKeys & { subject: string; signal: AbortSignal },
): Promise<number> {
  const options = { vapidDetails, TTL: DAY_MS / SECOND_MS, urgency: 'high' } as const;
  const { headers, body } = generateRequestDetails(target, JSON.stringify(message), options);
  const response = await fetch(target.endpoint, {
    method: 'POST',
    headers,
    body: new Uint8Array(body),
    // A redirect would lead past the list of services.
    redirect: 'manual',
    signal,
  });
  await response.body?.cancel();
  return response.status;
}
