import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS } from '../../../protocol/constants.ts';
import { randomText } from '../../../protocol/random.ts';

/** A nonce is handed out for this long, and accepted for twice as long. */
export const NONCE_MS = 2 * MINUTE_MS;
/** A nonce is retired early once this many proofs have used it, which bounds the memory of them. */
const PROOFS_PER_NONCE = 50_000;

/** What lets a DPoP proof on HTTP be good once. */
export interface Nonces {
  current(): string;
  use(nonce: string | undefined, proofHash: string): Promise<'fresh' | 'stale' | 'used'>;
}

/** Nonces that die with the process, so that a restart opens no window for a replay. */
export function ownNonces(clock: Clock): Nonces {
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
