import { join } from 'node:path';
import type { InferenceSession, Tensor } from 'onnxruntime-common';
import { z } from 'zod';
import type { Sound } from '../../../../protocol/audio/pcm.ts';
import { readModelFile } from '../../../base/inference/model-file.ts';
import type { Runtime } from '../../../base/inference/runtime.ts';
import { HEARING_RATE } from '../providers/provider.ts';
import { HOP_SAMPLES, WINDOW_SAMPLES } from './mel.ts';
import { withSafetensors } from './safetensors.ts';
import { decoderOf, encoderOf, HEAD_SIZE } from './whisper-graph.ts';

/** Whisper always hears 30 s. Given less it is several times faster, but then it says short commands over and over. */
const PASSAGE_SAMPLES = 30 * HEARING_RATE;
const SEAM_SEARCH_SAMPLES = 8 * HEARING_RATE;
const SEAM_SAMPLES = HEARING_RATE / 5;
const MAX_TOKENS = 224;
/** Beyond this the model's own estimate is that there is no speech. It is the threshold of OpenAI's code. */
const NO_SPEECH = 0.6;
/** Nobody speaks faster, in any script, so a transcript that goes on past this is stuck in a loop. */
const TOKENS_A_SECOND = 20;

const size = z.int().min(1);
const dimensions = z.object({ d_model: size, encoder_layers: size, decoder_layers: size, num_mel_bins: size });
const ids = z.record(z.string(), z.int());
const generation = z.object({
  decoder_start_token_id: size,
  eos_token_id: size,
  no_timestamps_token_id: size,
  suppress_tokens: z.array(z.int()),
  begin_suppress_tokens: z.array(z.int()),
  /** Absent from a model that knows only English. */
  lang_to_id: ids.optional(),
  task_to_id: ids.optional(),
});

/** Loads a Whisper model from a folder as it is on Hugging Face. It decodes greedily. */
export async function loadWhisper(
  runtime: Runtime,
  folder: string,
  language: string,
): Promise<(sound: Sound) => Promise<string>> {
  const shape = readModelFile(join(folder, 'config.json'), dimensions);
  const tokens = readModelFile(join(folder, 'generation_config.json'), generation);
  const spell = spellerOf(readModelFile(join(folder, 'vocab.json'), ids));
  const languages = Object.entries(tokens.lang_to_id ?? {}).flatMap(([name, id]) =>
    language === 'auto' || name === `<|${language}|>` ? id : [],
  );
  if (tokens.lang_to_id && languages.length === 0) throw new Error(`Whisper knows no language "${language}"`);

  const load = (build: typeof encoderOf) =>
    runtime.load(withSafetensors(join(folder, 'model.safetensors'), (read) => build(read, shape)));
  const [encoder, decoder] = [await load(encoderOf), await load(decoderOf)];
  const suppressed = new Set(tokens.suppress_tokens);
  const words = [...Array(tokens.eos_token_id + 1).keys()].filter((id) => !suppressed.has(id));
  const firstWords = words.filter((id) => !tokens.begin_suppress_tokens.includes(id));

  async function transcribe(passage: Int16Array): Promise<number[]> {
    const samples = padded(passage);
    const heard = await encoder.run({ samples: new runtime.Tensor(samples, [1, 1, samples.length]) });
    const after = stepper({ runtime, decoder, heard, heads: shape.d_model / HEAD_SIZE });

    const opening = await after(tokens.decoder_start_token_id);
    if (probabilityOf(tokens.no_timestamps_token_id - 1, opening) > NO_SPEECH) return [];
    if (tokens.task_to_id?.transcribe) {
      await after(likeliest(languages, opening));
      await after(tokens.task_to_id.transcribe);
    }
    const said: number[] = [];
    const limit = Math.min(MAX_TOKENS, TOKENS_A_SECOND * (1 + passage.length / HEARING_RATE));
    for (
      let next = likeliest(firstWords, await after(tokens.no_timestamps_token_id));
      next !== tokens.eos_token_id;
      next = likeliest(words, await after(next))
    ) {
      if (said.push(next) >= limit) return [];
    }
    return said;
  }

  return async ({ samples }) => {
    const said: number[] = [];
    for (const passage of passagesOf(samples)) said.push(...(await transcribe(passage)));
    return spell(said);
  };
}

/** Returns the function that feeds the decoder one more token, and gives the scores of the token after it. */
function stepper({
  runtime,
  decoder,
  heard,
  heads,
}: {
  runtime: Runtime;
  decoder: InferenceSession;
  heard: Record<string, Tensor>;
  heads: number;
}) {
  const inputs = { ...heard };
  for (const name of decoder.inputNames.filter((each) => each.startsWith('said'))) {
    inputs[name] = new runtime.Tensor(new Float32Array(), [1, heads, 0, HEAD_SIZE]);
  }
  const single = (value: number) => new runtime.Tensor(Int32Array.of(value), [1, 1]);
  let position = 0;
  return async (token: number): Promise<Float32Array> => {
    const { logits, ...memory } = await decoder.run({ ...inputs, token: single(token), position: single(position++) });
    for (const [name, tensor] of Object.entries(memory)) inputs[name.replace('next_', '')] = tensor;
    return logits?.data instanceof Float32Array ? logits.data : new Float32Array();
  };
}

const likeliest = (candidates: number[], scores: Float32Array) =>
  candidates.reduce((best, id) => ((scores[id] ?? 0) > (scores[best] ?? 0) ? id : best));

function probabilityOf(id: number, scores: Float32Array): number {
  const own = scores[id] ?? 0;
  return 1 / scores.reduce((sum, score) => sum + Math.exp(score - own), 0);
}

function padded(passage: Int16Array): Float32Array {
  const samples = new Float32Array(PASSAGE_SAMPLES + WINDOW_SAMPLES - HOP_SAMPLES);
  samples.set(
    Float32Array.from(passage, (sample) => sample / 32_768),
    WINDOW_SAMPLES / 2,
  );
  return samples;
}

/** Cuts long speech where it is quietest, so that no word is split. */
function* passagesOf(samples: Int16Array): Generator<Int16Array> {
  let rest = samples;
  while (rest.length > PASSAGE_SAMPLES) {
    let quietest = { at: 0, level: Infinity };
    for (let at = PASSAGE_SAMPLES - SEAM_SEARCH_SAMPLES; at < PASSAGE_SAMPLES - SEAM_SAMPLES; at += SEAM_SAMPLES / 4) {
      const level = rest.subarray(at, at + SEAM_SAMPLES).reduce((sum, sample) => sum + Math.abs(sample), 0);
      if (level < quietest.level) quietest = { at: at + SEAM_SAMPLES / 2, level };
    }
    yield rest.subarray(0, quietest.at);
    rest = rest.subarray(quietest.at);
  }
  yield rest;
}

/** The vocabulary writes each byte as a character: printable ones as themselves, and the others from U+0100 up. */
function spellerOf(vocabulary: Record<string, number>): (ids: number[]) => string {
  const isPrintable = (byte: number) => (byte > 0x20 && byte < 0x7f) || (byte > 0xa0 && byte !== 0xad);
  const others = [...Array(256).keys()].filter((byte) => !isPrintable(byte));
  const byteOf = (character: string) => others[character.charCodeAt(0) - 0x100] ?? character.charCodeAt(0);
  const pieces = new Map(Object.entries(vocabulary).map(([piece, id]) => [id, piece]));
  return (said) => new TextDecoder().decode(Uint8Array.from(said.map((id) => pieces.get(id)).join(''), byteOf));
}
