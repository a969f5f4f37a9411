// Pairing for a device that speaks only HTTP: the OAuth device authorization grant (RFC 8628).
import type { Clock } from '../../../protocol/clock.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import { type CallerRow, type Callers, callerOf, requireCaller } from './callers.ts';
import { type Applicant, admitDevice, deviceWithKey, issueDeviceToken } from './devices.ts';
import type { Pairing } from './pairing.ts';
import { hashOf, newSecret } from './secrets.ts';

/** The `error` values are those of RFC 8628 section 3.5. */
export type PollResult =
  | { error: 'authorization_pending' | 'access_denied' | 'expired_token' | 'invalid_grant' }
  | { device: string; refreshToken: string; accessToken: string };

interface DeviceGrantOptions {
  store: Store;
  clock: Clock;
  callers: Callers;
  pairing: Pairing;
}

export class DeviceGrant {
  readonly #options: DeviceGrantOptions;

  constructor(options: DeviceGrantOptions) {
    this.#options = options;
  }

  async start(applicant: Omit<Applicant, 'thumbprint'> & { address: string }) {
    const { store, pairing } = this.#options;
    const { secret, hash } = newSecret('deviceCode');
    const row = await store.write((tx) =>
      pairing.addRequest(tx, { ...applicant, thumbprint: null, deviceCodeHash: hash }),
    );
    return { deviceCode: secret, userCode: row.user_code };
  }

  /** The first poll binds the request to the key that signed it, whether or not the owner has decided yet. */
  poll(deviceCode: string, thumbprint: string): Promise<PollResult> {
    const { store, clock, callers } = this.#options;
    const hash = hashOf(deviceCode);
    return store.write(async (tx) => {
      const request = await tx
        .selectFrom('pairings')
        .selectAll()
        .where('device_code_hash', '=', hash)
        .executeTakeFirst();
      if (!request || (request.thumbprint ?? thumbprint) !== thumbprint) return { error: 'invalid_grant' };
      if (request.expires_at <= clock.now()) return { error: 'expired_token' };
      if (request.status === 'denied') return { error: 'access_denied' };

      const thisRequest = tx.updateTable('pairings').where('user_code', '=', request.user_code);
      if (request.device_id === null) {
        if (request.thumbprint === null) await thisRequest.set({ thumbprint }).execute();
        return { error: 'authorization_pending' };
      }
      const approved = await requireCaller(tx, request.device_id);
      if (approved.status === 'revoked') return { error: 'access_denied' };

      await thisRequest.set({ device_code_hash: null }).execute();
      const device = approved.thumbprint === null ? await this.#bind(tx, approved, thumbprint) : approved.id;
      const refreshToken = await issueDeviceToken(tx, device);
      return { device, refreshToken, accessToken: await callers.issueAccessToken(tx, device) };
    });
  }

  /**
   * Binds the key to a device that was approved before its first poll. A key that has paired before keeps its old
   * device id.
   */
  async #bind(tx: Database, approved: CallerRow, thumbprint: string): Promise<string> {
    if (!(await deviceWithKey(tx, thumbprint)) || approved.kind === 'key') {
      await tx.updateTable('callers').set({ thumbprint }).where('id', '=', approved.id).execute();
      return approved.id;
    }
    await tx.deleteFrom('callers').where('id', '=', approved.id).execute();
    const { sessions, agents, scopes } = callerOf(approved);
    const applicant = { name: approved.name, kind: approved.kind, thumbprint };
    const stamp = { actor: approved.id, at: this.#options.clock.now() };
    return (await admitDevice(tx, applicant, { sessions, agents, scopes }, stamp)).id;
  }
}
