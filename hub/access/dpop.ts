import type { Clock } from '../../protocol/clock.ts';
import { MINUTE_MS } from '../../protocol/constants.ts';
import { AIPError } from '../../protocol/errors.ts';
import { badProof, type ProofSubject, verifyProof } from '../../protocol/proof.ts';
import { randomText } from '../../protocol/random.ts';
import { hashOf } from './secrets.ts';

/** A nonce is handed out for this long, and accepted for twice as long. */
const NONCE_MS = 2 * MINUTE_MS;
/** A nonce is retired early once this many proofs have used it, which bounds the memory of them. */
const PROOFS_PER_NONCE = 50_000;

interface Nonce {
  value: string;
  madeAt: number;
  used: Set<string>;
}

/** The proof is sound but lacks a current nonce: the client should sign again (RFC 9449 section 8). */
export class NonceNeeded extends AIPError {
  constructor() {
    super('bad_proof', 'The proof needs the nonce from the DPoP-Nonce header.', { retry: true });
  }
}

/** Checks DPoP proofs on HTTP requests. Nonces die with the process, so a restart opens no window for a replay. */
export class HttpProofs {
  readonly #clock: Clock;
  /** The newest first. */
  #nonces: Nonce[] = [];

  constructor({ clock }: { clock: Clock }) {
    this.#clock = clock;
  }

  nonce(): string {
    const [newest] = this.#accepted();
    const now = this.#clock.now();
    if (newest && now - newest.madeAt < NONCE_MS && newest.used.size < PROOFS_PER_NONCE) return newest.value;
    const fresh = { value: randomText(22), madeAt: now, used: new Set<string>() };
    this.#nonces = newest ? [fresh, newest] : [fresh];
    return fresh.value;
  }

  /** Returns the thumbprint of the key that signed the proof. */
  async verify(proof: string | undefined, subject: ProofSubject): Promise<string> {
    if (proof === undefined) throw badProof('is missing from the DPoP header');
    const { thumbprint, jti, nonce } = await verifyProof(proof, subject);
    const used = this.#accepted().find(({ value }) => value === nonce)?.used;
    if (!used || used.size >= 2 * PROOFS_PER_NONCE) throw new NonceNeeded();
    const identity = hashOf(`${thumbprint} ${jti}`);
    if (used.has(identity)) throw badProof('has been used before');
    used.add(identity);
    return thumbprint;
  }

  #accepted(): Nonce[] {
    const now = this.#clock.now();
    return this.#nonces.filter(({ madeAt }) => Math.abs(now - madeAt) < 2 * NONCE_MS);
  }
}
