// The OAuth endpoints, with OAuth's own error shape (RFC 6749 section 5.2).
import { Hono } from 'hono';
import { z } from 'zod';
import { DEVICE_CLIENT_ID, DEVICE_CODE_GRANT, KIB, LIMITS, OAUTH_PATHS, SECOND_MS } from '../../protocol/constants.ts';
import { AIPError, ERRORS } from '../../protocol/errors.ts';
import { name } from '../../protocol/fields.ts';
import { parse } from '../../protocol/parse.ts';
import { PROOF_ALGORITHMS } from '../../protocol/proof.ts';
import { deviceKind } from '../../protocol/records/access.ts';
import { ACCESS_TOKEN_MS, type Callers } from '../access/callers.ts';
import type { DeviceGrant } from '../access/device-grant.ts';
import type { HttpProofs } from '../access/dpop.ts';
import { presentable } from '../telemetry/faults.ts';
import type { Log } from '../telemetry/log.ts';
import { challengeFor, verifyRequest } from './credentials.ts';
import { type Exchange, type HttpEnv, readBody } from './exchange.ts';

const FORM_BYTES = 16 * KIB;
const POLL_SECONDS = 1;

export interface OAuthParts {
  callers: Callers;
  deviceGrant: DeviceGrant;
  proofs: HttpProofs;
  log: Log;
}

class OAuthError extends Error {
  readonly error: string;

  constructor(error: string, description = '') {
    super(description);
    this.error = error;
  }
}

const applicant = z.object({ name: name.default('OAuth device'), kind: deviceKind.default('cli') });

export function oauthRoutes({ callers, deviceGrant, proofs, log }: OAuthParts): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>();

  app.get('/.well-known/oauth-authorization-server', (c) => {
    const { origin } = c.var;
    return c.json({
      issuer: origin,
      device_authorization_endpoint: origin + OAUTH_PATHS.device,
      token_endpoint: origin + OAUTH_PATHS.token,
      revocation_endpoint: origin + OAUTH_PATHS.revoke,
      grant_types_supported: [DEVICE_CODE_GRANT, 'refresh_token'],
      response_types_supported: [],
      token_endpoint_auth_methods_supported: ['none'],
      revocation_endpoint_auth_methods_supported: ['none'],
      dpop_signing_alg_values_supported: PROOF_ALGORITHMS,
    });
  });

  app.post(OAUTH_PATHS.device, async (c) => {
    const form = await readForm(c);
    requireClient(form);
    const address = c.env.incoming.socket.remoteAddress ?? '';
    const { deviceCode, userCode } = await deviceGrant.start({ ...parse(applicant, form), address });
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
    const form = await readForm(c);
    requireClient(form);
    const grantType = required(form, 'grant_type');
    const bound = { token_type: 'DPoP', expires_in: ACCESS_TOKEN_MS / SECOND_MS };
    if (grantType === 'refresh_token') {
      const token = required(form, 'refresh_token');
      const thumbprint = await verifyRequest(c, proofs);
      const accessToken = await callers.refresh(token, thumbprint).catch(asInvalidGrant);
      return c.json({ ...bound, access_token: accessToken, refresh_token: token });
    }
    if (grantType !== DEVICE_CODE_GRANT) throw new OAuthError('unsupported_grant_type');
    const poll = await deviceGrant.poll(required(form, 'device_code'), await verifyRequest(c, proofs));
    if ('error' in poll) throw new OAuthError(poll.error);
    return c.json({ ...bound, access_token: poll.accessToken, refresh_token: poll.refreshToken, device: poll.device });
  });

  app.post(OAUTH_PATHS.revoke, async (c) => {
    await callers.revokeToken(required(await readForm(c), 'token'));
    return c.body(null, 200);
  });

  return app.onError((thrown, c) => {
    const answer = (error: string, description: string) => ({
      error,
      // RFC 6749 allows a description neither quotes nor anything beyond ASCII.
      error_description: description.replaceAll('"', "'").replace(/[^\x20-\x5b\x5d-\x7e]/g, '?') || undefined,
    });
    if (thrown instanceof OAuthError) return c.json(answer(thrown.error, thrown.message), 400);
    const error = presentable(thrown, log);
    if (error.code === 'bad_proof') return c.json(answer(challengeFor(error), error.message), 400);
    const { status } = ERRORS[error.code];
    return c.json(
      answer(
        error.retry ? 'temporarily_unavailable' : status >= 500 ? 'server_error' : 'invalid_request',
        error.message,
      ),
      status,
    );
  });
}

type Form = Partial<Record<string, string>>;

async function readForm(c: Exchange): Promise<Form> {
  const fields = [...new URLSearchParams((await readBody(c, FORM_BYTES)).toString())].filter(
    ([, value]) => value !== '',
  );
  const form = Object.fromEntries(fields);
  if (Object.keys(form).length < fields.length) throw new OAuthError('invalid_request', 'A parameter is given twice.');
  return form;
}

function required(form: Form, field: string): string {
  const value = form[field];
  if (value === undefined) throw new OAuthError('invalid_request', `The form needs ${field}.`);
  return value;
}

function requireClient(form: Form): void {
  if (form.client_id !== DEVICE_CLIENT_ID)
    throw new OAuthError('invalid_client', `Use the client_id ${DEVICE_CLIENT_ID}.`);
}

function asInvalidGrant(error: unknown): never {
  const isRefusal = error instanceof AIPError && ERRORS[error.code].status === 401;
  throw isRefusal ? new OAuthError('invalid_grant', error.message) : error;
}
