// Real models, for the peer tests.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { writeInstallation } from '../../hub/features/voice/local/installation.ts';
import { readWav } from '../../protocol/audio/wav.ts';
import { installedVoice, PREPARE, READY_FILE, startWyoming } from '../voice/peers.ts';
import { describeWith } from './needs.ts';
import { ROOT, scratch } from './scratch.ts';

export const { Speech: BuiltSpeech } = await import(join(ROOT, 'dist/hub/features/voice/speech.js'));

/**
 * Declares a suite that needs the models. `packages` maps each required Debian package to a file or program that it
 * installs.
 */
export function describeVoice(name, packages, suite) {
  const probe = [
    'sh',
    '-c',
    'for each; do test -e "$each" || command -v "$each" || exit 1; done',
    'sh',
    READY_FILE,
    ...Object.values(packages),
  ];
  describeWith(
    { probe, install: `apt-get install python3-venv ${Object.keys(packages).join(' ')} && ${PREPARE}` },
    name,
    suite,
  );
}

/** A data folder in which `aip setup voice` has run. */
export function dataWithVoice() {
  const data = scratch();
  writeInstallation(data, installedVoice());
  return data;
}

/** Runs the real Wyoming servers for a suite. The returned object gets their addresses in `beforeAll`. */
export function withWyoming() {
  const servers = {};
  beforeAll(async () => void Object.assign(servers, await startWyoming()));
  afterAll(() => servers.stop?.());
  return servers;
}

/** Synthesises words with Flite, which is independent of the hub's own voice. */
export function spoken(words) {
  const file = join(scratch(), 'spoken.wav');
  execFileSync('flite', ['-voice', 'slt', '-t', words, '-o', file]);
  return { file, ...readWav(readFileSync(file), file) };
}
