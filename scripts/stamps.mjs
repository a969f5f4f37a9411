// Digests that tell whether node_modules/ and dist/ still match what they were made from.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD_STAMP = join(ROOT, 'node_modules/.aip-built');
export const INSTALL_STAMP = join(ROOT, 'node_modules/.aip-installed');

export function isStamped(stamp, digest) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === digest;
}

/** Native modules are built for one Node ABI, so a change of Node counts as a change of dependencies. */
export function dependencyDigest() {
  return `${process.versions.modules}:${digestOf(['package-lock.json'])}`;
}

export function sourceDigest() {
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'));
  const sources = include
    .flatMap(filesUnder)
    .filter((file) => /(?<!\.test)\.ts$|^clients.web.(?!.*\.test\.ts$)/.test(file));
  return digestOf(['package.json', 'tsconfig.json', ...sources.sort()]);
}

function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path)).flatMap((name) => filesUnder(join(path, name)));
}

function digestOf(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}
