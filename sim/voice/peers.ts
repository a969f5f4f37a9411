// The real models and the real Wyoming servers, for the peer tests and the benchmark. `prepare.ts` installs them.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { readModelFile } from '../../hub/base/inference/model-file.ts';
import { localSearch, SEARCH_FILE } from '../../hub/features/embeddings/embedders.ts';
import { type Installation, readInstallation } from '../../hub/features/voice/local/installation.ts';
import { portOf } from '../../hub/gateway/listeners/listen.ts';

/** The project's root folder, whether this file runs from the source or from `dist/`. */
export const PROJECT = fileURLToPath(new URL('../..', import.meta.url)).replace(/dist[/\\]$/, '');
export const CACHE = join(PROJECT, '.cache');
export const PYTHON = join(CACHE, 'wyoming/bin/python');
export const CONVERTED_WHISPER = join(CACHE, 'whisper-ctranslate2');
export const PREPARE = 'npm run prepare:voice';
const START_MS = 120_000;

/** The last file that `prepare.ts` writes, so its presence means that the installation is complete. */
export const READY_FILE = join(CONVERTED_WHISPER, 'tokenizer.json');

export const isPrepared = () => existsSync(READY_FILE);

export function installedVoice(): Installation {
  const installed = readInstallation(CACHE);
  if (!installed) throw new Error(`The models are missing. Run \`${PREPARE}\`.`);
  return installed;
}

/** Starts wyoming-faster-whisper and wyoming-piper on loopback, with the hub's own models and decoding settings. */
export async function startWyoming(): Promise<{ recognition: string; synthesis: string; stop(): void }> {
  const { piper } = installedVoice();
  const greedy = [
    '--beam-size',
    '1',
    '--compute-type',
    'int8',
    '--cpu-threads',
    String(Math.min(4, availableParallelism())),
  ];
  const [whisper, voice] = await Promise.all([
    serve('wyoming_faster_whisper', [
      '--stt-library',
      'faster-whisper',
      '--model',
      CONVERTED_WHISPER,
      '--language',
      'en',
      '--data-dir',
      CACHE,
      ...greedy,
    ]),
    serve('wyoming_piper', ['--voice', basename(piper, '.onnx'), '--data-dir', dirname(piper)]),
  ]);
  return {
    recognition: whisper.url,
    synthesis: voice.url,
    stop() {
      whisper.stop();
      voice.stop();
    },
  };
}

async function serve(module: string, args: string[]): Promise<{ url: string; stop(): void }> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = portOf(probe);
  await new Promise((resolve) => probe.close(resolve));

  const url = `tcp://127.0.0.1:${port}`;
  const child = spawn(PYTHON, ['-m', module, '--uri', url, '--local-files-only', ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const stop = () => void child.kill('SIGKILL');
  process.on('exit', stop);
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  for (const giveUpAt = Date.now() + START_MS; child.exitCode === null && Date.now() < giveUpAt; await sleep(100)) {
    const socket = connect(port, '127.0.0.1');
    const isUp = await once(socket, 'connect').catch(() => false);
    socket.destroy();
    if (isUp) return { url, stop };
  }
  stop();
  throw new Error(`${module} did not start: ${log}`);
}

/** Makes a data folder as if `aip setup search` had run in it. */
export function installSearchIn(data: string): void {
  const { runtime, folder, model } = readModelFile(join(CACHE, SEARCH_FILE), localSearch);
  writeFileSync(
    join(data, SEARCH_FILE),
    JSON.stringify({ runtime: join(CACHE, runtime), folder: join(CACHE, folder), model }),
  );
}
