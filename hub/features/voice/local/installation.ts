import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { z } from 'zod';
import { readModelFile } from '../../../base/inference/model-file.ts';

const installation = z.object({ runtime: z.string(), whisper: z.string(), piper: z.string(), language: z.string() });

/** The paths of the runtime and the models that `aip setup voice` has installed, and the language of the voice. */
export type Installation = z.infer<typeof installation>;

const fileIn = (data: string) => join(data, 'voice.json');

const mapPaths = (
  { runtime, whisper, piper, language }: Installation,
  map: (path: string) => string,
): Installation => ({
  runtime: map(runtime),
  whisper: map(whisper),
  piper: map(piper),
  language,
});

export function readInstallation(data: string): Installation | undefined {
  if (!existsSync(fileIn(data))) return undefined;
  return mapPaths(readModelFile(fileIn(data), installation), (path) => resolve(data, path));
}

/** Paths within the data folder are kept relative, so that the folder can be moved. */
export function writeInstallation(data: string, installed: Installation): void {
  const portable = (path: string) =>
    relative(data, path).startsWith('..') || isAbsolute(relative(data, path)) ? path : relative(data, path);
  writeFileSync(`${fileIn(data)}.new`, `${JSON.stringify(mapPaths(installed, portable), null, 2)}\n`, { flush: true });
  renameSync(`${fileIn(data)}.new`, fileIn(data));
}
