// Compiles the source and the pages into dist/. With --if-stale, only if it has changed: `npx aip` runs this every time.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_STAMP, isStamped, ROOT, sourceDigest } from './stamps.mjs';

const digest = sourceDigest();
const command = join(ROOT, 'dist/aip.js');
if (process.argv.includes('--if-stale') && existsSync(command) && isStamped(BUILD_STAMP, digest)) process.exit(0);
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });

function run(tool, ...args) {
  const { status } = spawnSync(process.execPath, [join(ROOT, 'node_modules', tool), ...args], {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

run('typescript/bin/tsc');
run('vite/bin/vite.js', 'build', 'clients/web', '--logLevel', 'warn');

chmodSync(command, 0o755);
writeFileSync(BUILD_STAMP, digest);
