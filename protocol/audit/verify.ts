// Verifies an audit log with only its public keys, so that a client can check the log without trusting the hub.
import { compactVerify, createLocalJWKSet, decodeJwt } from 'jose';
import { AIPError } from '../errors.ts';
import {
  type AuditEntry,
  type AuditFault,
  type AuditVerdict,
  type CheckpointClaims,
  checkpointClaims,
  type InclusionProof,
  type PublicKeys,
  type Stretch,
} from '../records/audit.ts';
import { leafOf, rootFrom, rootOf, type Sha256 } from './merkle.ts';

const MAX_FAULTS = 100;

export interface AuditSource {
  keys(): Promise<PublicKeys>;
  stretch(after?: number): Promise<Stretch>;
}

type Keys = ReturnType<typeof createLocalJWKSet>;
type Range = { first: number; last: number };

/** Decodes a checkpoint's claims without verifying its signature. */
export function claimsOf(signed: string): CheckpointClaims | undefined {
  try {
    return checkpointClaims.parse(decodeJwt(signed));
  } catch {
    return undefined;
  }
}

const isSigned = (signed: string, keys: Keys) =>
  compactVerify(signed, keys, { algorithms: ['ES256'] }).then(
    () => true,
    () => false,
  );

export async function isValidProof({ entry, path, checkpoint }: InclusionProof, keys: PublicKeys, sha256: Sha256) {
  const claims = claimsOf(checkpoint);
  if (!claims || !(await isSigned(checkpoint, createLocalJWKSet(keys)))) return false;
  const place = { index: entry.seq - claims.first, size: claims.last - claims.first + 1, path };
  return rootFrom(leafOf(entry, sha256), place, sha256) === claims.root;
}

/**
 * Checks every entry and checkpoint of a log. `saved` holds checkpoints that the owner stored elsewhere. Only
 * they can reveal that the log was truncated, or rewritten and signed again.
 */
export async function verifyLog(source: AuditSource, sha256: Sha256, saved: string[] = []): Promise<AuditVerdict> {
  const verifier = new LogVerifier(sha256, saved);
  let stretch = await source.stretch();
  // The keys are fetched second, because the first `stretch` call may make the hub create its first signing key.
  const keys = createLocalJWKSet(await source.keys());
  for (; ; stretch = await source.stretch(stretch.next)) {
    await verifier.addStretch(stretch, keys);
    if (stretch.next === undefined) return verifier.verdict();
  }
}

/** Reads a log one stretch at a time, and collects the faults in it. */
class LogVerifier {
  readonly #sha256: Sha256;
  readonly #unseen: Map<string, Range>;
  readonly #faults: AuditFault[] = [];
  readonly #altered: AuditEntry[] = [];
  /**
   * Ranges of missing entries. Retention may explain them, which is known only after the last `audit.trimmed` entry.
   */
  readonly #gaps: Range[] = [];
  readonly #counts = { entries: 0, checkpoints: 0, unsigned: 0 };
  #trimmedThrough = 0;
  #lastEntry = 0;
  #first?: number;
  #previous?: { hash: string; last: number };

  constructor(sha256: Sha256, saved: string[]) {
    this.#sha256 = sha256;
    this.#unseen = new Map(saved.map((signed) => [signed, requireClaims(signed)]));
  }

  async addStretch({ checkpoints, entries }: Stretch, keys: Keys): Promise<void> {
    const uncovered = new Map(entries.map((entry) => [entry.seq, entry]));
    for (const entry of entries) this.#addEntry(entry);
    for (const signed of checkpoints) await this.#addCheckpoint(signed, uncovered, keys);
    const [stray] = uncovered.keys();
    if (checkpoints.length === 0) this.#counts.unsigned += uncovered.size;
    else if (stray !== undefined) {
      this.#fault('forged', { first: stray, last: Math.max(...uncovered.keys()) }, 'no checkpoint vouches for this');
    }
  }

  verdict(): AuditVerdict {
    for (const entry of this.#altered) this.#reportAltered(entry);
    const signedThrough = this.#previous?.last ?? 0;
    if (signedThrough > this.#lastEntry) this.#gaps.push({ first: this.#lastEntry + 1, last: signedThrough });
    for (const { first, last } of this.#gaps) {
      const gone = { first: Math.max(first, this.#trimmedThrough + 1), last };
      if (gone.first <= last) this.#fault('removed', gone, 'removed');
    }
    for (const range of this.#unseen.values()) this.#reportUnseen(range, signedThrough);
    const faults = this.#faults.sort((a, b) => (a.first ?? 0) - (b.first ?? 0));
    return { ok: faults.length === 0, ...this.#counts, faults };
  }

  #addEntry(entry: AuditEntry): void {
    const { seq, kind, details, hash } = entry;
    this.#counts.entries++;
    this.#first ??= seq;
    if (seq > this.#lastEntry + 1) this.#gaps.push({ first: this.#lastEntry + 1, last: seq - 1 });
    this.#lastEntry = seq;
    if (leafOf(entry, this.#sha256) !== hash) {
      if (this.#altered.length < MAX_FAULTS) this.#altered.push(entry);
    } else if (kind === 'audit.trimmed' && typeof details.through === 'number') {
      this.#trimmedThrough = details.through;
    }
  }

  async #addCheckpoint(signed: string, uncovered: Map<number, AuditEntry>, keys: Keys): Promise<void> {
    const claims = claimsOf(signed);
    if (!claims) return this.#fault('forged', undefined, 'A checkpoint cannot be read');
    const { first, last, root, previous } = claims;
    this.#counts.checkpoints++;
    this.#unseen.delete(signed);
    if (!(await isSigned(signed, keys))) this.#fault('forged', claims, 'the checkpoint is not signed by the hub');
    if (this.#previous?.last === first - 1 && this.#previous.hash !== previous) {
      this.#fault('rewritten', claims, 'the checkpoint follows another one than the log has');
    }
    this.#previous = { hash: this.#sha256(signed), last };

    const leaves: string[] = [];
    for (const [seq, { hash }] of uncovered) {
      if (seq > last) break;
      if (seq >= first && uncovered.delete(seq)) leaves.push(hash);
    }
    // Skip the root check if an entry is missing or does not match its own hash: `verdict` reports those more
    // precisely.
    const isExplained = leaves.length <= last - first || this.#altered.some(({ seq }) => seq >= first && seq <= last);
    if (!isExplained && rootOf(leaves, this.#sha256) !== root) this.#fault('rewritten', claims, 'not what was signed');
  }

  #reportAltered(entry: AuditEntry): void {
    const here = { first: entry.seq, last: entry.seq };
    const origin = this.#altered.find(({ seq, hash }) =>
      [hash, entry.hash].includes(leafOf({ ...entry, seq }, this.#sha256)),
    );
    if (origin && origin !== entry) this.#fault('moved', here, `moved here from ${origin.seq}`);
    else this.#fault('edited', here, 'edited');
  }

  #reportUnseen(saved: Range, signedThrough: number): void {
    if (saved.last > signedThrough) {
      this.#fault(
        'cut off',
        { first: signedThrough + 1, last: saved.last },
        'cut off, by the checkpoint that you kept',
      );
    } else if (saved.last < (this.#first ?? 0)) {
      this.#fault('removed', saved, 'older than the log now is, so the checkpoint that you kept proves nothing');
    } else this.#fault('rewritten', saved, 'not as in the checkpoint that you kept, here or earlier');
  }

  #fault(kind: AuditFault['kind'], range: Range | undefined, what: string): void {
    if (this.#faults.length === MAX_FAULTS) return;
    const { first, last } = range ?? {};
    const where = first === last ? `Entry ${first}: ` : `Entries ${first} to ${last}: `;
    this.#faults.push({ kind, first, last, message: `${range ? where : ''}${what}.` });
  }
}

function requireClaims(signed: string): CheckpointClaims {
  const claims = claimsOf(signed);
  if (claims) return claims;
  throw new AIPError('bad_request', 'That is not a checkpoint of an audit log.', {
    hint: '`aip audit checkpoint` prints one.',
  });
}
