// Loads the built web pages from the package's `dist/web`.
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { PRODUCT } from '../../../protocol/product.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webmanifest': 'application/manifest+json',
};

export interface WebFile {
  type: string;
  plain: Uint8Array<ArrayBuffer>;
  gzipped: Uint8Array<ArrayBuffer>;
}

/**
 * Returns the files by URL path. Requests are served only from this map, so no request path reaches the file system.
 */
export async function loadWebFiles(): Promise<Map<string, WebFile>> {
  const folder = join(dirname(createRequire(import.meta.url).resolve(`${PRODUCT.name}/package.json`)), 'dist/web');
  const files = new Map<string, WebFile>();
  for (const name of await readdir(folder, { recursive: true })) {
    const type = TYPES[extname(name)];
    if (!type) continue;
    const plain = new Uint8Array(await readFile(join(folder, name)));
    const path = `/${name.replaceAll(sep, '/').replace(/index\.html$/, '')}`;
    files.set(path, { type, plain, gzipped: new Uint8Array(await promisify(gzip)(plain)) });
  }
  return files;
}
