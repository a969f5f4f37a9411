import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AIPError } from '../../../protocol/errors.ts';
import { isRecord, jsonOrNothing } from '../../../protocol/json.ts';
import { RUNTIMES } from '../../base/inference/runtime.ts';

const MACHINE = `${process.platform}-${process.arch}`;
const SUPPORTED = ['linux-x64', 'linux-arm64', 'darwin-arm64', 'win32-x64', 'win32-arm64'];

/** Installs the packages that run local models, unless these very ones are there. */
export function installRuntime(folder: string, purpose: keyof typeof RUNTIMES, say: (line: string) => void): void {
  if (!SUPPORTED.includes(MACHINE)) {
    throw new AIPError('bad_request', `Local models run on ${SUPPORTED.join(', ')}, and this is ${MACHINE}.`, {
      hint: 'On a Raspberry Pi, use the 64-bit system. Or name a service in the settings.',
    });
  }
  const { title, packages } = RUNTIMES[purpose];
  const stamp = join(folder, 'node_modules/.installed');
  const before = existsSync(stamp) ? jsonOrNothing(readFileSync(stamp)) : undefined;
  // What the other purpose needs stays, unless the folder comes from another kind of machine.
  const kept =
    isRecord(before) && before.description === MACHINE && isRecord(before.dependencies) && before.dependencies;
  const manifest = JSON.stringify({ private: true, description: MACHINE, dependencies: { ...kept, ...packages } });
  if (JSON.stringify(before) === manifest) return;

  say(`Installing ${title} with npm.`);
  if (!kept) rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), manifest);
  // The one install script would fetch libraries for graphics cards. On Windows npm is itself a script, and needs a shell.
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
  dropOtherMachines(join(folder, 'node_modules/onnxruntime-node/bin/napi-v6'));
  writeFileSync(stamp, manifest);
}

/** The package holds a binary for every system, which is most of its size. */
function dropOtherMachines(binaries: string): void {
  for (const platform of readdirSync(binaries)) {
    for (const arch of readdirSync(join(binaries, platform))) {
      if (`${platform}-${arch}` !== MACHINE) rmSync(join(binaries, platform, arch), { recursive: true });
    }
  }
}
