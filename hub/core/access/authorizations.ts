// The authorization code grant with PKCE, for MCP clients. The owner approves a client by its user code, like a device.
import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Store } from '../../base/store/store.ts';
import type { Database } from '../../base/store/tables.ts';
import { activeCaller, type Callers, requireCaller } from './callers.ts';
import { issueDeviceToken } from './devices.ts';
import type { OAuthClient } from './oauth-clients.ts';
import type { Pairing } from './pairing.ts';
import { hashOf, newSecret } from './secrets.ts';

interface AuthorizationsOptions {
  store: Store;
  clock: Clock;
  callers: Callers;
  pairing: Pairing;
}

export interface Tokens {
  accessToken: string;
  refreshToken: string;
}

/**
 * The state of an authorization, for the browser. Once the owner has decided, the browser is redirected to the client,
 * with a code if the client was approved.
 */
export type AuthorizationProgress =
  | { waiting: { userCode: string; name: string; redirectUri: string } }
  | { decided: { redirectUri: string; state?: string; code?: string } };

const invalid = (what: string) => new AIPError('unauthorized', `The ${what} is unknown, used or expired.`);

export class Authorizations {
  readonly #options: AuthorizationsOptions;

  constructor(options: AuthorizationsOptions) {
    this.#options = options;
  }

  /** Queues a client for the owner's approval. Returns the ticket with which the browser polls `progress`. */
  async start(
    client: OAuthClient,
    request: { redirectUri: string; challenge: string; state?: string; address: string },
  ) {
    const { store, pairing } = this.#options;
    const { redirectUri, challenge, state, address } = request;
    const { secret, hash } = newSecret('ticket');
    await store.write(async (tx) => {
      const { user_code } = await pairing.addRequest(tx, {
        name: client.name,
        kind: 'mcp',
        thumbprint: null,
        address,
        redirectUri,
      });
      await tx
        .insertInto('authorizations')
        .values({ ticket_hash: hash, user_code, client_id: client.id, challenge, state })
        .execute();
    });
    return secret;
  }

  progress(ticket: string): Promise<AuthorizationProgress> {
    return this.#options.store.write(async (tx) => {
      const row = await this.#unexpired(tx).where('ticket_hash', '=', hashOf(ticket)).executeTakeFirst();
      if (!row?.redirect_uri) throw invalid('request');
      const redirect = { redirectUri: row.redirect_uri, state: row.state ?? undefined };
      if (row.status === 'pending')
        return { waiting: { userCode: row.user_code, name: row.name, redirectUri: row.redirect_uri } };
      if (row.status === 'denied') return { decided: redirect };
      const { secret, hash } = newSecret('code');
      await tx
        .updateTable('authorizations')
        .set({ code_hash: hash })
        .where('ticket_hash', '=', row.ticket_hash)
        .execute();
      return { decided: { ...redirect, code: secret } };
    });
  }

  /** Exchanges an authorization code for tokens. The first attempt consumes the code, even if it fails. */
  async exchange(given: { clientId: string; code: string; verifier: string; redirectUri?: string }): Promise<Tokens> {
    const tokens = await this.#options.store.write(async (tx) => {
      const row = await this.#unexpired(tx).where('code_hash', '=', hashOf(given.code)).executeTakeFirst();
      if (!row?.device_id) return undefined;
      await tx.deleteFrom('authorizations').where('ticket_hash', '=', row.ticket_hash).execute();
      const isSameRequest =
        row.client_id === given.clientId && row.redirect_uri === (given.redirectUri ?? row.redirect_uri);
      // PKCE's S256 is the same function as `hashOf`: SHA-256 in base64url.
      if (!isSameRequest || hashOf(given.verifier) !== row.challenge) return undefined;
      await tx.updateTable('callers').set({ client_id: row.client_id }).where('id', '=', row.device_id).execute();
      return this.#issue(tx, row.device_id);
    });
    if (!tokens) throw invalid('code');
    return tokens;
  }

  /**
   * Rotates the refresh token on each use, because an MCP client has no key to bind it to (RFC 9700 section 4.14).
   * Returns `undefined` if the token is not this client's, for example a device's.
   */
  refresh(clientId: string, token: string): Promise<Tokens | undefined> {
    return this.#options.store.write(async (tx) => {
      const ofClient = tx.selectFrom('callers').select('id').where('client_id', '=', clientId);
      const row = await ofClient.where('secret_hash', '=', hashOf(token)).executeTakeFirst();
      return row && this.#issue(tx, row.id);
    });
  }

  #unexpired(db: Database) {
    const joined = db
      .selectFrom('authorizations')
      .innerJoin('pairings', 'pairings.user_code', 'authorizations.user_code');
    return joined.selectAll().where('expires_at', '>', this.#options.clock.now());
  }

  async #issue(tx: Database, id: string): Promise<Tokens> {
    activeCaller(await requireCaller(tx, id));
    return {
      refreshToken: await issueDeviceToken(tx, id),
      accessToken: await this.#options.callers.issueAccessToken(tx, id),
    };
  }
}
