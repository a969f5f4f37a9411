// Compiles the source into dist/. With --if-stale, only if it has changed: `npx aip` runs this every time.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, isStamped, ROOT, sourceDigest } from './stamps.mjs';

const digest = sourceDigest();
const command = join(ROOT, 'dist/aip.js');
if (process.argv.includes('--if-stale') && existsSync(command) && isStamped(BUILD_STAMP, digest)) process.exit(0);
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });

const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc], { cwd: ROOT, stdio: ['ignore', 2, 2] });
if (status !== 0) process.exit(status ?? 1);

chmodSync(command, 0o755);
writeFileSync(BUILD_STAMP, digest);
