import { AIPError } from '../../../protocol/errors.ts';
import { badProof, type ProofSubject, verifyProof } from '../../../protocol/proof.ts';
import type { Nonces } from './nonces.ts';
import { hashOf } from './secrets.ts';

/** The proof is valid but lacks a current nonce: the client should sign again (RFC 9449 section 8). */
export class NonceNeeded extends AIPError {
  constructor() {
    super('bad_proof', 'The proof needs the nonce from the DPoP-Nonce header.', { retry: true });
  }
}

/** Checks DPoP proofs on HTTP requests. */
export class HttpProofs {
  readonly #nonces: Nonces;

  constructor(nonces: Nonces) {
    this.#nonces = nonces;
  }

  nonce(): string {
    return this.#nonces.current();
  }

  /** Returns the thumbprint of the key that signed the proof. */
  async verify(proof: string | undefined, subject: ProofSubject): Promise<string> {
    if (proof === undefined) throw badProof('is missing from the DPoP header');
    const { thumbprint, jti, nonce } = await verifyProof(proof, subject);
    const status = await this.#nonces.use(nonce, hashOf(`${thumbprint} ${jti}`));
    if (status === 'stale') throw new NonceNeeded();
    if (status === 'used') throw badProof('has been used before');
    return thumbprint;
  }
}
