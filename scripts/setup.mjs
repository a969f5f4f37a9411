// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
// It writes only to stderr: stdout belongs to the command that follows.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { BUILD_STAMP, dependencyDigest, INSTALL_STAMP, isStamped, ROOT } from './stamps.mjs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`The hub needs Node 20.19 or later, and this is Node ${process.versions.node}.`);
  process.exit(1);
}

function npm(args, advice) {
  const cli = process.env.npm_execpath;
  const [command, ...prefix] = cli ? [process.execPath, cli] : ['npm'];
  const { status } = spawnSync(command, [...prefix, ...args], { cwd: ROOT, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(advice);
  process.exit(status ?? 1);
}

/** Whether someone has already installed these very dependencies by hand. */
function isInstalledByHand() {
  if (existsSync(INSTALL_STAMP) || !existsSync(BUILD_STAMP)) return false;
  const check = "new (require('better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['-e', check], { cwd: ROOT }).status === 0;
}

if (!isStamped(INSTALL_STAMP, dependencyDigest())) {
  if (!isInstalledByHand()) {
    console.error('Installing dependencies. Where SQLite has to be compiled, this takes a few minutes.');
    npm(
      ['ci', '--include=dev', '--no-audit', '--no-fund'],
      'The install failed. To compile SQLite it needs Python and a C++ compiler (Debian: apt install python3 g++ make).',
    );
  }
  writeFileSync(INSTALL_STAMP, dependencyDigest());
}

npm(['run', '--silent', 'prepare'], 'The build failed.');
