import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import { randomText } from '../../../protocol/random.ts';

/** A nonce is handed out for this long, and accepted for twice as long. */
export const NONCE_MS = 2 * MINUTE_MS;
/** A nonce is replaced early once this many proofs have used it, which bounds the memory spent on used proofs. */
const PROOFS_PER_NONCE = 50_000;

/** Issues DPoP nonces and remembers the proofs that used them, so that no proof on HTTP can be replayed. */
export interface Nonces {
  current(): string;
  use(nonce: string | undefined, proofHash: string): Promise<'fresh' | 'stale' | 'used'>;
}

/**
 * Nonces for a single process. A restart invalidates them along with the record of used proofs, so it allows no replay.
 */
export function inMemoryNonces(clock: Clock): Nonces {
  /** The newest first. */
  let nonces: { value: string; madeAt: number; used: Set<string> }[] = [];
  const accepted = () => nonces.filter(({ madeAt }) => Math.abs(clock.now() - madeAt) < 2 * NONCE_MS);

  return {
    current() {
      const [[newest], now] = [accepted(), clock.now()];
      if (newest && now - newest.madeAt < NONCE_MS && newest.used.size < PROOFS_PER_NONCE) return newest.value;
      const fresh = { value: randomText(22), madeAt: now, used: new Set<string>() };
      nonces = newest ? [fresh, newest] : [fresh];
      return fresh.value;
    },
    async use(nonce, proofHash) {
      const used = accepted().find(({ value }) => value === nonce)?.used;
      if (!used || used.size >= 2 * PROOFS_PER_NONCE) return 'stale';
      if (used.has(proofHash)) return 'used';
      used.add(proofHash);
      return 'fresh';
    },
  };
}
