// Installs the ANIP runtime into .cache/, for the peer tests.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../protocol/errors.ts';
import { CACHE } from '../voice/peers.ts';

const FOLDER = join(CACHE, 'anip');
const PACKAGES = ['anip-service==0.24.13', 'anip-fastapi==0.24.13', 'uvicorn'];

try {
  if (!existsSync(join(FOLDER, 'bin/uvicorn'))) {
    execFileSync('python3', ['-m', 'venv', FOLDER], { stdio: 'inherit' });
    execFileSync(join(FOLDER, 'bin/python'), ['-m', 'pip', 'install', '--quiet', ...PACKAGES], { stdio: 'inherit' });
  }
} catch (error) {
  console.error(`The ANIP runtime could not be installed. It takes a network and python3-venv.\n${messageOf(error)}`);
  if (process.env.CI) process.exitCode = 1;
}
