import { MCP_PATH, OAUTH_PATHS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { PROOF_ALGORITHMS } from '../../../protocol/proof.ts';
import type { Callers } from '../../core/access/callers.ts';
import { type HttpProofs, NonceNeeded } from '../../core/access/dpop.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { Refusals } from '../../core/access/refusals.ts';
import { type HttpContext, urlOf } from './context.ts';

interface AuthenticatorOptions {
  callers: Callers;
  proofs: HttpProofs;
  refusals: Refusals;
}

/** Finds out who sent an HTTP request. */
export class Authenticator {
  readonly #options: AuthenticatorOptions;

  constructor(options: AuthenticatorOptions) {
    this.#options = options;
  }

  /** Accepts a program's API key, or a device's token with a DPoP proof. */
  async authenticate(c: HttpContext): Promise<Caller> {
    const { callers, proofs, refusals } = this.#options;
    const [, scheme = '', secret = ''] = /^(\w+) +(\S+)$/.exec(c.req.header('authorization') ?? '') ?? [];
    const isDevice = scheme.toLowerCase() === 'dpop';
    const apiKey = scheme.toLowerCase() === 'bearer' ? secret : c.req.header('x-api-key');
    try {
      if (isDevice) return await callers.byToken(secret, await verifyRequest(c, proofs, secret));
      if (apiKey) return await callers.byApiKey(apiKey);
      throw new AIPError('unauthorized', 'This needs an API key, or a device token with a proof.', {
        hint: 'Send "Authorization: Bearer KEY". The owner\'s key is in admin.key, in the data folder.',
      });
    } catch (error) {
      const isRefusal = (isDevice || apiKey) && error instanceof AIPError && !(error instanceof NonceNeeded);
      if (isRefusal) refusals.record({ address: c.var.sender }, error);
      const dpop = `DPoP algs="${PROOF_ALGORITHMS.join(' ')}"`;
      c.header(
        'WWW-Authenticate',
        isDevice ? `${dpop}, error="${dpopErrorCode(error)}"` : `Bearer realm="aip", ${dpop}`,
      );
      throw error;
    }
  }

  /** Like `authenticate`, but also accepts an MCP client's OAuth token. A refusal tells the client where to get one. */
  async authenticateForMcp(c: HttpContext): Promise<Caller> {
    const [, bearer] = /^Bearer +(\S+)$/i.exec(c.req.header('authorization') ?? '') ?? [];
    try {
      return (bearer && (await this.#options.callers.byMcpToken(bearer))) || (await this.authenticate(c));
    } catch (error) {
      const challenge = `Bearer resource_metadata="${c.var.origin}${OAUTH_PATHS.resource}${MCP_PATH}"`;
      if (!c.req.header('dpop'))
        c.header('WWW-Authenticate', bearer ? `${challenge}, error="invalid_token"` : challenge);
      throw error;
    }
  }
}

/** Checks the request's DPoP proof, and returns the thumbprint of its key. */
export function verifyRequest(c: HttpContext, proofs: HttpProofs, token?: string): Promise<string> {
  c.header('DPoP-Nonce', proofs.nonce());
  return proofs.verify(c.req.header('dpop'), { method: c.req.method, url: urlOf(c), token });
}

/** Maps an error to its DPoP error code (RFC 9449, sections 7.1 and 9). */
export function dpopErrorCode(error: unknown): 'use_dpop_nonce' | 'invalid_dpop_proof' | 'invalid_token' {
  if (error instanceof NonceNeeded) return 'use_dpop_nonce';
  return error instanceof AIPError && error.code === 'bad_proof' ? 'invalid_dpop_proof' : 'invalid_token';
}
