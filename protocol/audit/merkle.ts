// Merkle trees as in RFC 9162 section 2.1, with hashes in hex.
import { canonicalJson } from '../json.ts';
import type { AuditEntry } from '../records/audit.ts';

/**
 * Returns the hash in hex. The caller supplies the function, because WebCrypto's is asynchronous and too slow for a
 * million entries.
 */
export type Sha256 = (data: string | Uint8Array) => string;

export function leafOf({ seq, at, kind, actor, subject, details }: Omit<AuditEntry, 'hash'>, sha256: Sha256): string {
  return sha256(`\0${canonicalJson({ seq, at, kind, actor, subject, details })}`);
}

/** The value of each hex digit, indexed by character code. */
const DIGITS = Uint8Array.from({ length: 128 }, (_, code) => Number.parseInt(String.fromCharCode(code), 16));

function nodeOf(left: string, right: string, sha256: Sha256): string {
  const hex = `01${left}${right}`;
  const digit = (at: number) => DIGITS[hex.charCodeAt(at)] ?? 0;
  const bytes = new Uint8Array(hex.length >> 1);
  for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digit(2 * at) + digit(2 * at + 1);
  return sha256(bytes);
}

/** The number of leaves in a tree's left subtree: the largest power of two below `size`. */
const leftSizeOf = (size: number) => 2 ** (31 - Math.clz32(size - 1));

export function rootOf(leaves: string[], sha256: Sha256): string {
  if (leaves.length <= 1) return leaves[0] ?? sha256('');
  const split = leftSizeOf(leaves.length);
  return nodeOf(rootOf(leaves.slice(0, split), sha256), rootOf(leaves.slice(split), sha256), sha256);
}

/** Returns the inclusion path of a leaf: the sibling hashes from the leaf up to the root. */
export function pathTo(index: number, leaves: string[], sha256: Sha256): string[] {
  if (leaves.length <= 1) return [];
  const split = leftSizeOf(leaves.length);
  const [left, right] = [leaves.slice(0, split), leaves.slice(split)];
  return index < split
    ? [...pathTo(index, left, sha256), rootOf(right, sha256)]
    : [...pathTo(index - split, right, sha256), rootOf(left, sha256)];
}

/**
 * Computes the root from a leaf and its inclusion path. Returns `undefined` if the path does not fit the tree's size.
 */
export function rootFrom(
  leaf: string,
  { index, size, path }: { index: number; size: number; path: string[] },
  sha256: Sha256,
): string | undefined {
  const sibling = path.at(-1);
  if (size === 1 || sibling === undefined) return size === 1 && index === 0 && sibling === undefined ? leaf : undefined;
  const split = leftSizeOf(size);
  const side = index < split ? { index, size: split } : { index: index - split, size: size - split };
  const below = rootFrom(leaf, { ...side, path: path.slice(0, -1) }, sha256);
  return below && (index < split ? nodeOf(below, sibling, sha256) : nodeOf(sibling, below, sha256));
}
