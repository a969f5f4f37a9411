import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AIPError } from '../../../protocol/errors.ts';
import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import { RUNTIMES } from '../../base/inference/runtime.ts';

const PLATFORM = `${process.platform}-${process.arch}`;
const SUPPORTED_PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-arm64', 'win32-x64', 'win32-arm64'];

/** Installs the npm packages that run local models, unless the same versions are already installed. */
export function installRuntime(folder: string, purpose: keyof typeof RUNTIMES, print: (line: string) => void): void {
  if (!SUPPORTED_PLATFORMS.includes(PLATFORM)) {
    throw new AIPError(
      'bad_request',
      `Local models run on ${SUPPORTED_PLATFORMS.join(', ')}, and this is ${PLATFORM}.`,
      {
        hint: 'On a Raspberry Pi, use the 64-bit system. Or name a service in the settings.',
      },
    );
  }
  const { title, packages } = RUNTIMES[purpose];
  const stampFile = join(folder, 'node_modules/.installed');
  const previous = existsSync(stampFile) ? jsonOrNothing(readFileSync(stampFile)) : undefined;
  // Keep the packages installed for the other purpose (voice or search), unless they are for another platform.
  const existingDependencies =
    isRecord(previous) && previous.description === PLATFORM && isRecord(previous.dependencies) && previous.dependencies;
  const manifest = JSON.stringify({
    private: true,
    description: PLATFORM,
    dependencies: { ...existingDependencies, ...packages },
  });
  if (JSON.stringify(previous) === manifest) return;

  print(`Installing ${title} with npm.`);
  if (!existingDependencies) rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), manifest);
  // `--ignore-scripts` skips the only install script, which downloads GPU libraries. On Windows npm is itself a script,
  // and needs a shell.
  const { status } = spawnSync(
    'npm',
    ['install', '--prefix', '.', '--ignore-scripts', '--no-audit', '--no-fund', '--no-package-lock'],
    {
      cwd: folder,
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    },
  );
  if (status !== 0)
    throw new AIPError('unavailable', 'npm could not install the runtime.', {
      hint: 'It must be on the path, and online.',
    });
  removeOtherPlatforms(join(folder, 'node_modules/onnxruntime-node/bin/napi-v6'));
  writeFileSync(stampFile, manifest);
}

/** onnxruntime-node ships binaries for every platform, and they make up most of its size. */
function removeOtherPlatforms(binaries: string): void {
  for (const platform of readdirSync(binaries)) {
    for (const arch of readdirSync(join(binaries, platform))) {
      if (`${platform}-${arch}` !== PLATFORM) rmSync(join(binaries, platform, arch), { recursive: true });
    }
  }
}
