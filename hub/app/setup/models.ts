import type { Clock } from '../../../protocol/clock.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { download } from './download.ts';
import { progressBar } from './progress.ts';

export interface Setting {
  settings: Settings;
  env: Environment;
  clock: Clock;
  say(line: string): void;
}

/** @param path Within Hugging Face. */
export function fetchModel(path: string, file: string, name: string, { env, clock }: Setting): Promise<void> {
  const origin = (env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
  return download(`${origin}/${path}`, file, { clock, onProgress: progressBar(name) });
}
