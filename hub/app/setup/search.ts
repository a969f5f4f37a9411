import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { AIPError } from '../../../protocol/errors.ts';
import { ModelProcess } from '../../base/inference/model-process.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { embedderModel, SEARCH_FILE } from '../../features/embeddings/embedders.ts';
import { TOKENIZER_FILES, WEIGHT_FILES } from '../../features/embeddings/sentence-model.ts';
import { type DownloadContext, downloadModelFile, type SetupOptions } from './models.ts';
import { installRuntime } from './packages.ts';

export const DEFAULT_EMBEDDER = 'Xenova/all-MiniLM-L6-v2';

/** Installs the embedding model and its runtime, and tests them. The hub switches to them only if the test passes. */
export async function setUpSearch(
  nameOrPath: string = DEFAULT_EMBEDDER,
  { settings, env, clock, print }: SetupOptions,
) {
  const { data } = settings;
  const installed = { runtime: 'runtime', ...(await resolveModel(nameOrPath, data, { env, clock })) };
  installRuntime(join(data, installed.runtime), 'search', print);

  const spec = embedderModel({ runtime: join(data, installed.runtime), embedder: resolve(data, installed.folder) });
  const model = new ModelProcess<string[], Float32Array[]>(spec, { clock, log: createLog('silent') });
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

/**
 * Finds a local model, or downloads one by name. The folder of a downloaded model is returned relative to the data
 * folder, so that the data folder can be moved.
 */
async function resolveModel(
  nameOrPath: string,
  data: string,
  context: DownloadContext,
): Promise<{ model: string; folder: string }> {
  const localFolder = resolvePath(nameOrPath);
  if (WEIGHT_FILES.some((name) => existsSync(join(localFolder, name))))
    return { model: basename(localFolder), folder: localFolder };
  if (!/^\w[\w.-]*\/\w[\w.-]*$/.test(nameOrPath) || existsSync(localFolder)) {
    throw new AIPError(
      'bad_request',
      `--model must be a name such as ${DEFAULT_EMBEDDER}, or a folder with ${WEIGHT_FILES[0]}.`,
    );
  }
  const folder = join('models', nameOrPath);
  for (const file of [...TOKENIZER_FILES, WEIGHT_FILES[0]]) {
    await downloadModelFile(`${nameOrPath}/resolve/main/${file}`, join(data, folder, file), nameOrPath, context);
  }
  return { model: nameOrPath, folder };
}
