import type { Clock } from '../../../protocol/clock.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { download } from './download.ts';
import { progressBar } from './progress.ts';

export interface DownloadContext {
  /** `HF_ENDPOINT`, if set, replaces the address of Hugging Face. */
  env: Environment;
  clock: Clock;
}

export interface SetupOptions extends DownloadContext {
  settings: Settings;
  /** Shows a progress message to the user. */
  print(line: string): void;
}

/** Downloads one file of a model, with a progress bar. `path` is relative to the Hugging Face origin. */
export function downloadModelFile(
  path: string,
  file: string,
  name: string,
  { env, clock }: DownloadContext,
): Promise<void> {
  const origin = (env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  return download(`${origin}/${path}`, file, { clock, onProgress: progressBar(name) });
}
