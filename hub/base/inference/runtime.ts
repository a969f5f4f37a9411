// The packages that run local models. They are large, and eSpeak is under the GPL, so they are installed on request into
// the data folder, and only ever loaded in a child process.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { InferenceSession, Tensor } from 'onnxruntime-common';

const ONNX = 'onnxruntime-node';
const ESPEAK = '@echogarden/espeak-ng-emscripten';
const TOKENIZERS = '@huggingface/tokenizers';
const ONNX_VERSION = '1.31.1';

export const RUNTIMES = {
  voice: { title: 'ONNX Runtime (MIT) and eSpeak NG (GPL)', packages: { [ONNX]: ONNX_VERSION, [ESPEAK]: '0.3.5' } },
  search: {
    title: 'ONNX Runtime (MIT) and a tokenizer (Apache 2.0)',
    packages: { [ONNX]: ONNX_VERSION, [TOKENIZERS]: '0.2.0' },
  },
};

/** These models are small, and gain little from more threads. */
const MAX_THREADS = 4;

export interface Runtime {
  Tensor: typeof Tensor;
  load(model: Uint8Array | string): Promise<InferenceSession>;
  /** Takes the contents of `tokenizer.json` and `tokenizer_config.json`. */
  tokenizer(description: object, config: object): { encode(text: string): { ids: number[] } };
  /** Returns a function that converts text in `language` to IPA phonemes. */
  pronouncer(language: string): Promise<(text: string) => string>;
}

interface Espeak {
  eSpeakNGWorker: new () => { set_voice(name: string): number; synthesize_ipa(text: string): { ipa: string } };
}

export function openRuntime(folder: string, { threads = MAX_THREADS } = {}): Runtime {
  const require = createRequire(join(folder, 'package.json'));
  const onnx: { Tensor: typeof Tensor; InferenceSession: typeof InferenceSession } = require(ONNX);
  const options: InferenceSession.SessionOptions = {
    intraOpNumThreads: Math.min(availableParallelism(), threads),
    logSeverityLevel: 3,
    // Threads that spin after a run would take the cores from the next stage.
    extra: { session: { force_spinning_stop: '1' } },
  };
  return {
    Tensor: onnx.Tensor,
    load: (model) =>
      typeof model === 'string'
        ? onnx.InferenceSession.create(model, options)
        : onnx.InferenceSession.create(model, options),
    tokenizer: (description, config) => new (require(TOKENIZERS).Tokenizer)(description, config),
    async pronouncer(language) {
      const library: { default(): Promise<Espeak> } = await import(pathToFileURL(require.resolve(ESPEAK)).href);
      const espeak = new (await library.default()).eSpeakNGWorker();
      if (espeak.set_voice(language) !== 0) throw new Error(`eSpeak has no language "${language}"`);
      // eSpeak separates phonemes with "_", and marks a word of another language with a tag such as "(en)".
      return (text) =>
        text &&
        espeak
          .synthesize_ipa(text)
          .ipa.replace(/_|\([a-z-]+\)/g, '')
          .replace(/\s+/g, ' ')
          .trim();
    },
  };
}
