// Installs into .cache/ the models and servers that tests and benchmarks need (about 900 MB), so that those need no
// network.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { download } from '../../hub/app/setup/download.ts';
import { DEFAULT_MODELS } from '../../hub/app/setup/voice.ts';
import { SEARCH_FILE } from '../../hub/features/embeddings/embedders.ts';
import { systemClock } from '../../protocol/clock.ts';
import { messageOf } from '../../protocol/errors.ts';
import { CACHE, CONVERTED_WHISPER, installedVoice, isPrepared, PROJECT, PYTHON } from './peers.ts';

const PYTHON_PACKAGES = ['wyoming-faster-whisper==3.8.1', 'wyoming-piper==2.5.2', 'safetensors'];

const run = (command: string, ...args: string[]) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });

/** Turns off the random noise of a Piper voice. With the noise, Whisper gets about one sentence in forty wrong. */
function makeDeterministic(file: string): void {
  const voice = JSON.parse(readFileSync(file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...voice, inference: { ...voice.inference, noise_scale: 0, noise_w: 0 } }));
}

try {
  if (!existsSync(join(CACHE, SEARCH_FILE)))
    run(process.execPath, join(PROJECT, 'dist/aip.js'), 'setup', 'search', '--data', CACHE);
  if (!isPrepared()) {
    run(process.execPath, join(PROJECT, 'dist/aip.js'), 'setup', 'voice', '--data', CACHE);
    const { whisper, piper } = installedVoice();
    makeDeterministic(`${piper}.json`);
    const tokenizer = `https://huggingface.co/${DEFAULT_MODELS.whisper}/resolve/main/tokenizer.json`;
    await download(tokenizer, join(whisper, 'tokenizer.json'), { clock: systemClock, onProgress() {} });
    run('python3', '-m', 'venv', join(CACHE, 'wyoming'));
    run(PYTHON, '-m', 'pip', 'install', '--quiet', ...PYTHON_PACKAGES);
    run(PYTHON, join(PROJECT, 'sim/voice/to_ctranslate2.py'), whisper, CONVERTED_WHISPER);
  }
} catch (error) {
  console.error(
    `The models and servers could not be installed. It takes a network and python3-venv.\n${messageOf(error)}`,
  );
  if (process.env.CI) process.exitCode = 1;
}
