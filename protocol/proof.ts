// DPoP proofs (RFC 9449), for HTTP requests and for links.
import type { JWK } from 'jose';
import { encode as base64url } from 'jose/base64url';
import { EmbeddedJWK } from 'jose/jwk/embedded';
import { calculateJwkThumbprint } from 'jose/jwk/thumbprint';
import { CompactSign } from 'jose/jws/compact/sign';
import { compactVerify } from 'jose/jws/compact/verify';
import { AIPError, systemCodeOf } from './errors.ts';
import { isRecord, readJson } from './json.ts';
import { randomText } from './random.ts';

export const PROOF_ALGORITHMS = ['ES256', 'EdDSA', 'Ed25519'];
/** The `htm` of a proof made for a link. Its `htu` is the hub's id. */
export const LINK_METHOD = 'LINK';

const PROOF_TYPE = 'dpop+jwt';
const MAX_JTI_CHARS = 256;
const utf8 = new TextEncoder();

/** The request that a proof is bound to. */
export interface ProofSubject {
  method: string;
  url: string;
  /** The token that the proof accompanies. */
  token?: string;
}

export interface VerifiedProof {
  /** The thumbprint of the signing key (RFC 7638). */
  thumbprint: string;
  jti: string;
  nonce?: string;
}

export function generateProofKey({ extractable }: { extractable: boolean }): Promise<CryptoKeyPair> {
  return crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, extractable, ['sign', 'verify']);
}

export async function signProof(
  key: CryptoKeyPair,
  { method, url, token, nonce, nowMs }: ProofSubject & { nonce?: string; nowMs: number },
): Promise<string> {
  const { kty, crv, x, y } = await crypto.subtle.exportKey('jwk', key.publicKey);
  const claims = {
    jti: randomText(16),
    iat: Math.floor(nowMs / 1000),
    htm: method,
    htu: withoutQuery(url),
    nonce,
    ath: token === undefined ? undefined : await tokenHash(token),
  };
  return new CompactSign(utf8.encode(JSON.stringify(claims)))
    .setProtectedHeader({ typ: PROOF_TYPE, alg: kty === 'EC' ? 'ES256' : 'Ed25519', jwk: { kty, crv, x, y } })
    .sign(key.privateKey);
}

/**
 * Makes the checks of RFC 9449 section 4.3. The caller must still check that it issued the nonce recently, and that the
 * token is bound to this key. The nonce proves freshness, so `iat` is never compared with the clock.
 */
export async function verifyProof(proof: string, subject: ProofSubject): Promise<VerifiedProof> {
  const { jwk, claims } = await verifySignature(proof);
  const { jti, iat, htm, htu, ath, nonce } = claims;
  if (typeof jti !== 'string' || jti === '' || jti.length > MAX_JTI_CHARS) throw badProof('needs a short "jti"');
  if (typeof iat !== 'number') throw badProof('needs an "iat"');
  if (htm !== subject.method) throw badProof(`needs "htm" to be ${subject.method}`);
  if (typeof htu !== 'string' || withoutQuery(htu) !== withoutQuery(subject.url)) {
    throw badProof(`needs "htu" to be ${withoutQuery(subject.url)}`);
  }
  if (subject.token !== undefined && ath !== (await tokenHash(subject.token))) {
    throw badProof('needs "ath" to be the hash of the token');
  }
  return { thumbprint: await calculateJwkThumbprint(jwk), jti, nonce: typeof nonce === 'string' ? nonce : undefined };
}

async function verifySignature(proof: string): Promise<{ jwk: JWK; claims: Record<string, unknown> }> {
  const { protectedHeader, payload } = await compactVerify(proof, EmbeddedJWK, { algorithms: PROOF_ALGORITHMS }).catch(
    (error: unknown) => {
      throw badProof(SIGNATURE_FAULTS[systemCodeOf(error) ?? ''] ?? 'is not a JWT with a public "jwk" in its header');
    },
  );
  if (protectedHeader.typ !== PROOF_TYPE || !protectedHeader.jwk) throw badProof(`needs "typ" to be ${PROOF_TYPE}`);
  try {
    const claims = readJson(payload, 'bad_request');
    if (isRecord(claims)) return { jwk: protectedHeader.jwk, claims };
  } catch {
    // Reported below, as a fault of the proof.
  }
  throw badProof('has no claims');
}

const SIGNATURE_FAULTS: Record<string, string> = {
  ERR_JOSE_ALG_NOT_ALLOWED: `needs "alg" to be one of ${PROOF_ALGORITHMS.join(', ')}`,
  ERR_JWS_SIGNATURE_VERIFICATION_FAILED: 'has a signature that does not match its key',
};

async function tokenHash(token: string): Promise<string> {
  return base64url(new Uint8Array(await crypto.subtle.digest('SHA-256', utf8.encode(token))));
}

/** The part of an address that a proof covers, normalised (RFC 9449 section 4.3). */
function withoutQuery(url: string): string {
  if (!/^https?:/i.test(url) || !URL.canParse(url)) return url;
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

export const badProof = (fault: string) => new AIPError('bad_proof', `The proof ${fault}.`);
