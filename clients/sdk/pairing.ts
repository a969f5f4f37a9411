import { pause } from '../../protocol/clock.ts';
import { DEVICE_CLIENT_ID, DEVICE_CODE_GRANT, LIMITS, OAUTH_PATHS, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { DeviceKind } from '../../protocol/records/access.ts';
import { Backoff, isRetryable, Unreachable } from './backoff.ts';
import type { ClientContext } from './client-context.ts';
import { Link, NoWebSocket, type SignInOptions } from './link.ts';

export interface PairingCode {
  /** Six digits for the owner to approve. */
  userCode: string;
  verificationUri?: string;
  /** Seconds until the code expires. */
  expiresIn: number;
}

export interface PairOptions {
  /** The device's name, which the owner sees when approving it. */
  name: string;
  /** By default `cli`. */
  kind?: DeviceKind;
  /** Approves the device without a code. */
  invite?: string;
  /** Forget the key and the hub that are stored, and pair as a new device. */
  reset?: boolean;
  /** Show the code to the owner. */
  onCode?(code: PairingCode): void;
  signal?: AbortSignal;
}

type PairingAttempt = PairOptions & { kind: DeviceKind; signal: AbortSignal; onCode(code: PairingCode): void };

const cancelled = () => new AIPError('cancelled', 'Pairing was cancelled.');

/** Requests pairing, waits for the owner's approval, and stores the token. Resolves with the device's id. */
export async function pair(options: PairOptions & { signal: AbortSignal }, context: ClientContext): Promise<string> {
  const { endpoint, platform, identity, http, clock, transport } = context;
  const { signal, kind = 'cli' } = options;
  if (options.reset) await identity.reset();

  let shown: { userCode: string; until: number } | undefined;
  function onCode(code: PairingCode): void {
    if (code.userCode !== shown?.userCode) options.onCode?.(code);
    shown = { userCode: code.userCode, until: clock.now() + code.expiresIn * SECOND_MS };
  }
  const attempt = { ...options, kind, onCode };
  if (transport === 'http') return pairOverHttp(attempt, { http, identity, clock });

  for (const backoff = new Backoff(clock); !signal.aborted; await backoff.wait(signal)) {
    try {
      return await pairOverLink(attempt, { endpoint, platform, identity });
    } catch (error) {
      if (!shown && error instanceof NoWebSocket && transport === 'auto' && !options.invite)
        return pairOverHttp(attempt, { http, identity, clock });
      // The pairing code stays valid across a lost link or a restart of the hub, so retry until it expires.
      const isCodeValid = shown !== undefined && clock.now() < shown.until;
      if (!signal.aborted && !(error instanceof Unreachable && isCodeValid)) throw error;
    }
  }
  throw cancelled();
}

async function pairOverLink(
  { name, kind, invite, onCode, signal }: PairingAttempt,
  { endpoint, platform, identity }: SignInOptions,
) {
  const { link, challenge } = await Link.open(endpoint, platform, { maxStreams: 0 });
  const close = () => link.close();
  signal.addEventListener('abort', close);
  try {
    if (signal.aborted) throw cancelled();
    link.send({ type: 'pair', name, kind, invite, proof: await identity.proveToLink(challenge) });
    for (;;) {
      const frame = await link.expect('pairing', 'paired');
      if (frame.type === 'paired') {
        await identity.savePairing({ hub: challenge.hub, device: frame.device, token: frame.token });
        return frame.device;
      }
      onCode({ userCode: frame.userCode, verificationUri: frame.verificationUri, expiresIn: frame.expiresIn });
    }
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

type OAuthResponse<Data> = Data | { error: string; error_description?: string };
type Authorization = {
  device_code: string;
  user_code: string;
  verification_uri: string;
  expires_in: number;
  interval: number;
};

/** The OAuth device grant (RFC 8628). */
async function pairOverHttp(
  { name, kind, invite, onCode, signal }: PairingAttempt,
  { http, identity, clock }: Pick<ClientContext, 'http' | 'identity' | 'clock'>,
) {
  if (invite) throw new AIPError('bad_request', 'An invite works only over a link. Over HTTP, pair with a code.');
  const client_id = DEVICE_CLIENT_ID;
  const started = await http.form<OAuthResponse<Authorization>>(OAUTH_PATHS.device, { client_id, name, kind });
  if ('error' in started) throw new AIPError('bad_request', started.error_description ?? started.error);
  onCode({ userCode: started.user_code, verificationUri: started.verification_uri, expiresIn: started.expires_in });

  const form = { client_id, grant_type: DEVICE_CODE_GRANT, device_code: started.device_code };
  for (
    const until = clock.now() + LIMITS.pairingMs;
    clock.now() < until;
    await pause(clock, started.interval * SECOND_MS, signal)
  ) {
    if (signal.aborted) throw cancelled();
    const poll = await http
      .form<OAuthResponse<{ device: string; refresh_token: string }>>(OAUTH_PATHS.token, form)
      .catch((error: unknown) => (isRetryable(error) ? { error: 'temporarily_unavailable' } : Promise.reject(error)));
    if (!('error' in poll)) {
      await identity.savePairing({ device: poll.device, token: poll.refresh_token });
      return poll.device;
    }
    if (poll.error === 'access_denied') throw new AIPError('denied', 'The owner denied this device.');
    if (poll.error === 'expired_token' || poll.error === 'invalid_grant') break;
  }
  throw new AIPError('unauthorized', 'The code expired before anyone approved it.');
}
