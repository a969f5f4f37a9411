import { Hono } from 'hono';
import { z } from 'zod';
import type { Clock } from '../../../protocol/clock.ts';
import {
  DEVICE_CLIENT_ID,
  DEVICE_CODE_GRANT,
  LIMITS,
  MCP_PATH,
  OAUTH_PATHS,
  SECOND_MS,
} from '../../../protocol/constants.ts';
import { name } from '../../../protocol/fields.ts';
import { readJson } from '../../../protocol/json.ts';
import { describeIssue, parse } from '../../../protocol/parse.ts';
import { PROOF_ALGORITHMS } from '../../../protocol/proof.ts';
import { deviceKind } from '../../../protocol/records/access.ts';
import type { Store } from '../../base/store/store.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Authorizations, Tokens } from '../../core/access/authorizations.ts';
import { ACCESS_TOKEN_MS, type Callers } from '../../core/access/callers.ts';
import type { DeviceGrant } from '../../core/access/device-grant.ts';
import type { HttpProofs } from '../../core/access/dpop.ts';
import { findClient, isRedirectUri, registerClient } from '../../core/access/oauth-clients.ts';
import { verifyRequest } from './authenticator.ts';
import { type HttpContext, type HttpEnv, readBody } from './context.ts';
import { requireOwnResource } from './oauth-authorize.ts';
import {
  asInvalidGrant,
  FORM_BYTES,
  type Form,
  OAuthError,
  oauthErrorResponse,
  readForm,
  required,
} from './oauth-forms.ts';

const POLL_SECONDS = 1;
const GRANT_TYPES = [DEVICE_CODE_GRANT, 'authorization_code', 'refresh_token'];

interface OAuthOptions {
  store: Store;
  clock: Clock;
  log: Log;
  callers: Callers;
  deviceGrant: DeviceGrant;
  authorizations: Authorizations;
  proofs: HttpProofs;
}

const deviceRequest = z.object({ name: name.default('OAuth device'), kind: deviceKind.default('cli') });
const registration = z.object({
  client_name: name.default('MCP client'),
  redirect_uris: z
    .array(z.string().max(512).refine(isRedirectUri, 'must be HTTPS, loopback or an app’s own scheme'))
    .max(8)
    .default([]),
});

export function oauthRoutes(options: OAuthOptions): Hono<HttpEnv> {
  const { store, clock, callers, deviceGrant, log } = options;
  const app = new Hono<HttpEnv>();

  app.get('/.well-known/oauth-authorization-server', (c) => c.json(serverMetadata(c.var.origin)));
  app.on('GET', [OAUTH_PATHS.resource, OAUTH_PATHS.resource + MCP_PATH], (c) => {
    const { origin } = c.var;
    return c.json({
      resource: origin + MCP_PATH,
      resource_name: 'AIP Device Hub',
      authorization_servers: [origin],
      bearer_methods_supported: ['header'],
    });
  });

  app.post(OAUTH_PATHS.register, async (c) => {
    const { data, error } = registration.safeParse(readJson(await readBody(c, FORM_BYTES), 'bad_request'), {
      reportInput: true,
    });
    if (!data) {
      const isRedirect = error.issues[0]?.path[0] === 'redirect_uris';
      throw new OAuthError(
        isRedirect ? 'invalid_redirect_uri' : 'invalid_client_metadata',
        error.issues.map(describeIssue)[0],
      );
    }
    const client_id = await store.write((tx) =>
      registerClient(tx, { name: data.client_name, redirectUris: data.redirect_uris }, clock.now()),
    );
    return c.json(
      { ...data, client_id, token_endpoint_auth_method: 'none', grant_types: GRANT_TYPES, response_types: ['code'] },
      201,
    );
  });

  app.post(OAUTH_PATHS.device, async (c) => {
    const form = await readForm(c);
    await requireClient(form, options);
    const address = c.var.sender;
    const { deviceCode, userCode } = await deviceGrant.start({ ...parse(deviceRequest, form), address });
    return c.json({
      device_code: deviceCode,
      user_code: userCode,
      verification_uri: `${c.var.origin}/pair`,
      verification_uri_complete: `${c.var.origin}/pair?code=${userCode}`,
      expires_in: LIMITS.pairingMs / SECOND_MS,
      interval: POLL_SECONDS,
    });
  });

  app.post(OAUTH_PATHS.token, async (c) => {
    const { type, accessToken, refreshToken, device } = await grantTokens(c, await readForm(c), options);
    return c.json({
      token_type: type,
      access_token: accessToken,
      refresh_token: refreshToken,
      expires_in: ACCESS_TOKEN_MS / SECOND_MS,
      device,
    });
  });

  app.post(OAUTH_PATHS.revoke, async (c) => {
    await callers.revokeToken(required(await readForm(c), 'token'));
    return c.body(null, 200);
  });

  return app.onError((error, c) => oauthErrorResponse(c, error, log));
}

async function grantTokens(
  c: HttpContext,
  form: Form,
  options: OAuthOptions,
): Promise<Tokens & { type: string; device?: string }> {
  const { callers, deviceGrant, authorizations, proofs } = options;
  const clientId = await requireClient(form, options);
  switch (required(form, 'grant_type')) {
    case DEVICE_CODE_GRANT: {
      const poll = await deviceGrant.poll(required(form, 'device_code'), await verifyRequest(c, proofs));
      if ('error' in poll) throw new OAuthError(poll.error);
      return { ...poll, type: 'DPoP' };
    }
    case 'authorization_code': {
      requireOwnResource(form, c);
      const given = {
        clientId,
        code: required(form, 'code'),
        verifier: required(form, 'code_verifier'),
        redirectUri: form.redirect_uri,
      };
      return { ...(await authorizations.exchange(given).catch(asInvalidGrant)), type: 'Bearer' };
    }
    case 'refresh_token': {
      const refreshToken = required(form, 'refresh_token');
      const renewed = await authorizations.refresh(clientId, refreshToken).catch(asInvalidGrant);
      if (renewed) return { ...renewed, type: 'Bearer' };
      if (clientId !== DEVICE_CLIENT_ID && !c.req.header('dpop')) throw new OAuthError('invalid_grant');
      const thumbprint = await verifyRequest(c, proofs);
      return {
        accessToken: await callers.refresh(refreshToken, thumbprint).catch(asInvalidGrant),
        refreshToken,
        type: 'DPoP',
      };
    }
    default:
      throw new OAuthError('unsupported_grant_type');
  }
}

async function requireClient({ client_id = '' }: Form, { store }: OAuthOptions): Promise<string> {
  if (client_id === DEVICE_CLIENT_ID || (await findClient(store.read, client_id))) return client_id;
  throw new OAuthError('invalid_client', `Register first, or use the client_id ${DEVICE_CLIENT_ID}.`);
}

/** The authorization server metadata of RFC 8414. */
function serverMetadata(origin: string) {
  return {
    issuer: origin,
    authorization_endpoint: origin + OAUTH_PATHS.authorize,
    device_authorization_endpoint: origin + OAUTH_PATHS.device,
    token_endpoint: origin + OAUTH_PATHS.token,
    revocation_endpoint: origin + OAUTH_PATHS.revoke,
    registration_endpoint: origin + OAUTH_PATHS.register,
    grant_types_supported: GRANT_TYPES,
    response_types_supported: ['code'],
    code_challenge_methods_supported: ['S256'],
    authorization_response_iss_parameter_supported: true,
    token_endpoint_auth_methods_supported: ['none'],
    revocation_endpoint_auth_methods_supported: ['none'],
    dpop_signing_alg_values_supported: PROOF_ALGORITHMS,
  };
}
