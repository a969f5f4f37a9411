import { spawnSync } from 'node:child_process';
import { AIPError } from '../../protocol/errors.ts';

const isInstalled = (program: string) => spawnSync(program, ['--version'], { stdio: 'ignore' }).error === undefined;

/** Chooses the programs that play and record: ALSA's tools if they are installed, and otherwise SoX. */
export function soundSystem(): 'alsa' | 'sox' {
  if (isInstalled('aplay')) return 'alsa';
  if (isInstalled('sox')) return 'sox';
  throw new AIPError('bad_request', 'Playing and recording need ALSA’s tools or SoX.', {
    hint: 'On Debian or a Raspberry Pi: apt install alsa-utils. On macOS: brew install sox.',
  });
}
