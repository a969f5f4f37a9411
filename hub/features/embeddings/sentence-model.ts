// A sentence-transformers model in ONNX, such as MiniLM. It runs only in a model's child process.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { readModelFile } from '../../base/inference/model-file.ts';
import type { Runtime } from '../../base/inference/runtime.ts';

export const TOKENIZER_FILES = ['tokenizer.json', 'tokenizer_config.json'];
/** Possible paths of the model's weights. The first that exists is loaded. */
export const WEIGHT_FILES = ['onnx/model_quantized.onnx', 'onnx/model.onnx', 'model.onnx'] as const;
/** The sequence length that MiniLM was trained on. */
const MAX_TOKENS = 256;

export async function loadSentenceModel(
  runtime: Runtime,
  folder: string,
): Promise<(texts: string[]) => Promise<Float32Array[]>> {
  const [description = {}, config = {}] = TOKENIZER_FILES.map((name) =>
    readModelFile(join(folder, name), z.looseObject({})),
  );
  const tokenizer = runtime.tokenizer(description, config);
  const session = await runtime.load(
    join(folder, WEIGHT_FILES.find((name) => existsSync(join(folder, name))) ?? WEIGHT_FILES[0]),
  );

  /**
   * Returns the sum of the text's token vectors. It needs no averaging, because cosine similarity ignores magnitude.
   */
  async function embed(text: string): Promise<Float32Array> {
    const { ids: all } = tokenizer.encode(text);
    const ids = all.length > MAX_TOKENS ? [...all.slice(0, MAX_TOKENS - 1), ...all.slice(-1)] : all;
    const inputs: Record<string, number[]> = { input_ids: ids, attention_mask: ids.map(() => 1) };
    const tensorOf = (name: string) =>
      new runtime.Tensor('int64', BigInt64Array.from(inputs[name] ?? ids.map(() => 0), BigInt), [1, ids.length]);
    const [output] = Object.values(
      await session.run(Object.fromEntries(session.inputNames.map((name) => [name, tensorOf(name)]))),
    );
    if (!(output?.data instanceof Float32Array)) throw new Error('it gives no vectors');
    const [states, sum] = [output.data, new Float32Array(output.dims.at(-1) ?? 0)];
    for (let at = 0; at < states.length; at++) sum[at % sum.length] = (sum[at % sum.length] ?? 0) + (states[at] ?? 0);
    return sum;
  }

  // Embed the texts one at a time. Batching wastes work on padding, and makes a quantised model's result for a text
  // depend on the other texts in the batch.
  return async (texts) => {
    const vectors: Float32Array[] = [];
    for (const text of texts) vectors.push(await embed(text));
    return vectors;
  };
}
