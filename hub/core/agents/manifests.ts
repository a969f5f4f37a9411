import { createHash } from 'node:crypto';
import { canonicalJson, isRecord } from '../../../protocol/json.ts';
import type { ManifestChange } from '../../../protocol/records/agents.ts';

export const manifestHash = (manifest: unknown) =>
  `sha256:${createHash('sha256')
    .update(canonicalJson(manifest ?? null))
    .digest('hex')}`;

/** Every place where two manifests differ. A list counts as one value. */
export function changesBetween(from: unknown, to: unknown, path: string[] = []): ManifestChange[] {
  if (!isRecord(from) || !isRecord(to)) {
    return canonicalJson(from) === canonicalJson(to) ? [] : [{ path: path.join('.'), from, to }];
  }
  const [before, after] = [new Map(Object.entries(from)), new Map(Object.entries(to))];
  const keys = new Set([...before.keys(), ...after.keys()]);
  return [...keys].flatMap((key) => changesBetween(before.get(key), after.get(key), [...path, key]));
}
