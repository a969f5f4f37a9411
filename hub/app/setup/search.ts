import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { AIPError } from '../../../protocol/errors.ts';
import { ModelProcess } from '../../base/inference/model-process.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { embedderModel, SEARCH_FILE } from '../../features/embeddings/embedders.ts';
import { TOKENIZER_FILES, WEIGHTS } from '../../features/embeddings/sentence-model.ts';
import { fetchModel, type Setting } from './models.ts';
import { installRuntime } from './packages.ts';

export const DEFAULT_EMBEDDER = 'Xenova/all-MiniLM-L6-v2';

/** Gets the model and its runtime, and tries them. Only if they work does the hub start to use them. */
export async function setUpSearch(given: string = DEFAULT_EMBEDDER, setting: Setting) {
  const { data } = setting.settings;
  const installed = { runtime: 'runtime', ...(await modelFor(given, setting)) };
  installRuntime(join(data, installed.runtime), 'search', setting.say);

  const spec = embedderModel({ runtime: join(data, installed.runtime), embedder: resolve(data, installed.folder) });
  const model = new ModelProcess<string[], Float32Array[]>(spec, {
    clock: setting.clock,
    log: createLog('silent'),
  });
  const [vector] = await model
    .run(['The hub can search by meaning.'], new AbortController().signal)
    .catch((error: AIPError) =>
      Promise.reject(new AIPError('bad_request', error.message, { hint: 'The hub searches as it did.' })),
    )
    .finally(() => model.stop());

  const file = join(data, SEARCH_FILE);
  writeFileSync(`${file}.new`, `${JSON.stringify(installed, null, 2)}\n`, { flush: true });
  renameSync(`${file}.new`, file);
  return { ...installed, dimensions: vector?.length };
}

/** A folder within the data folder is relative to it, so that the two can be moved together. */
async function modelFor(given: string, setting: Setting): Promise<{ model: string; folder: string }> {
  const own = resolvePath(given);
  if (WEIGHTS.some((name) => existsSync(join(own, name)))) return { model: basename(own), folder: own };
  if (!/^\w[\w.-]*\/\w[\w.-]*$/.test(given) || existsSync(own)) {
    throw new AIPError(
      'bad_request',
      `--model must be a name such as ${DEFAULT_EMBEDDER}, or a folder with ${WEIGHTS[0]}.`,
    );
  }
  const folder = join('models', given);
  for (const file of [...TOKENIZER_FILES, WEIGHTS[0]]) {
    await fetchModel(`${given}/resolve/main/${file}`, join(setting.settings.data, folder, file), given, setting);
  }
  return { model: given, folder };
}
