// Verifies tokens of the owner's OpenID provider. This module is imported when the first such token arrives.
import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { z } from 'zod';
import { readUpTo } from '../../../protocol/bytes.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { MIB, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { jsonOrNothing } from '../../../protocol/json.ts';
import { describeNetworkError } from '../../base/http-client/http-client.ts';
import { isSafeProvider } from '../../base/settings/oidc.ts';

const TIMEOUT_MS = 5 * SECOND_MS;
const CLOCK_TOLERANCE_SECONDS = 60;
const metadata = z.object({ issuer: z.string(), jwks_uri: z.string().refine(isSafeProvider) });

export interface Provider {
  issuer: string;
  audience?: string;
  jwksUrl?: string;
}

const refusal = (why: string) => new AIPError('unauthorized', `The token ${why}.`);

/** Returns a function that verifies a token and resolves with its subject. */
export function createTokenVerifier(provider: Provider, clock: Clock): (token: string) => Promise<string> {
  const { issuer, audience } = provider;
  let keys: Promise<JWTVerifyGetKey> | undefined;

  const keyFor: JWTVerifyGetKey = async (...args) => {
    keys ??= keysOf(provider).catch((error: unknown) => {
      keys = undefined;
      throw error;
    });
    return (await keys)(...args);
  };

  return async (token) => {
    const checks = { issuer, audience, requiredClaims: ['exp', 'sub'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
    const claims: JWTPayload = await jwtVerify(token, keyFor, { ...checks, currentDate: new Date(clock.now()) }).then(
      ({ payload }) => payload,
      (error: unknown) => Promise.reject(toVerificationError(error, issuer)),
    );
    if (claims.cnf !== undefined) throw refusal('is bound to a key, so it is no bearer token');
    return String(claims.sub);
  };
}

/** The provider's signing keys. `jose` caches them, and fetches them again when a token names an unknown key. */
async function keysOf({ issuer, jwksUrl }: Provider): Promise<JWTVerifyGetKey> {
  return createRemoteJWKSet(new URL(jwksUrl ?? (await discover(issuer))), { timeoutDuration: TIMEOUT_MS });
}

/** OpenID Connect Discovery, section 4. */
async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const { body } = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  const { data } = metadata.safeParse(jsonOrNothing(await readUpTo(body ?? new Blob().stream(), MIB, 'It')));
  if (!data) throw new Error('it has no discovery document with an https:// "jwks_uri"');
  if (data.issuer !== issuer) throw new Error(`it calls itself ${data.issuer.slice(0, 200)}`);
  return data.jwks_uri;
}

function toVerificationError(error: unknown, issuer: string): AIPError {
  if (error instanceof errors.JWTExpired) return refusal('has expired');
  if (error instanceof errors.JWTClaimValidationFailed) return refusal(`has the wrong "${error.claim}"`);
  const isTokenError = error instanceof errors.JOSEError && !/GENERIC|JWKS_(TIMEOUT|INVALID)/.test(error.code);
  if (isTokenError) return refusal('is not signed by the OpenID provider');
  return new AIPError('unavailable', `The keys of ${issuer} cannot be had: ${describeNetworkError(error)}.`);
}
