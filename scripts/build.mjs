// Compiles the source into dist/.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, ROOT, sourceDigest } from './stamps.mjs';

const digest = sourceDigest();
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });

const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc], { cwd: ROOT, stdio: ['ignore', 2, 2] });
if (status !== 0) process.exit(status ?? 1);

chmodSync(join(ROOT, 'dist/aip.js'), 0o755);
writeFileSync(BUILD_STAMP, digest);
