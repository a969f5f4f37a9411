// Whisper as two ONNX models, built in memory from the weights as OpenAI publishes them, so nothing has to be exported.
import { logMel } from './mel.ts';
import { Graph } from './onnx.ts';
import type { Weights } from './safetensors.ts';

export const HEAD_SIZE = 64;
/** Weights are rounded to eight bits in blocks of this many, each with a scale of its own. */
const BLOCK = 128;

export interface Dimensions {
  d_model: number;
  encoder_layers: number;
  decoder_layers: number;
  num_mel_bins: number;
}

/** The layers that the encoder and the decoder are both made of. A layer is known by the name of its weights. */
class Layers {
  readonly graph = new Graph();
  readonly #read: (name: string) => Weights;
  readonly #heads: number;

  constructor(read: (name: string) => Weights, { d_model }: Dimensions) {
    this.#read = (name) => read(`model.${name}`);
    this.#heads = d_model / HEAD_SIZE;
  }

  weights(name: string): string {
    const { data, shape } = this.#read(name);
    return this.graph.constant(data, shape);
  }

  norm(name: string, x: string): string {
    return this.graph.node('LayerNormalization', [x, this.weights(`${name}.weight`), this.weights(`${name}.bias`)]);
  }

  convolution(name: string, x: string, stride: number): string {
    const inputs = [x, this.weights(`${name}.weight`), this.weights(`${name}.bias`)];
    return this.graph.node('ms.Gelu', [this.graph.node('Conv', inputs, { pads: [1, 1], strides: [stride] })]);
  }

  linear(name: string, x: string, { bias = true } = {}): string {
    const { graph } = this;
    const {
      data,
      shape: [N = 0, K = 0],
    } = this.#read(`${name}.weight`);
    const { bytes, scales } = quantised(data);
    const inputs = [x, graph.constant(bytes, [N, K / BLOCK, BLOCK]), graph.constant(scales, [N, K / BLOCK]), '', ''];
    if (bias) inputs.push(this.weights(`${name}.bias`));
    return graph.node('ms.MatMulNBits', inputs, { K, N, bits: 8, block_size: BLOCK, accuracy_level: 4 });
  }

  keysAndValues(name: string, x: string): [string, string] {
    return [this.linear(`${name}.k_proj`, x, { bias: false }), this.linear(`${name}.v_proj`, x)];
  }

  /** From [1, length, width] to [1, heads, length, head size]. */
  byHead(x: string): string {
    const { graph } = this;
    return graph.node('Transpose', [graph.node('Reshape', [x, graph.integers(1, -1, this.#heads, HEAD_SIZE)])], {
      perm: [0, 2, 1, 3],
    });
  }

  attention(name: string, x: string, memory: (normed: string) => string[]): string {
    const normed = this.norm(`${name}_layer_norm`, x);
    const inputs = [this.linear(`${name}.q_proj`, normed), ...memory(normed)];
    const attended = this.graph.node('ms.MultiHeadAttention', inputs, { num_heads: this.#heads });
    return this.graph.node('Add', [x, this.linear(`${name}.out_proj`, attended)]);
  }

  feedForward(layer: string, x: string): string {
    const hidden = this.graph.node('ms.Gelu', [this.linear(`${layer}.fc1`, this.norm(`${layer}.final_layer_norm`, x))]);
    return this.graph.node('Add', [x, this.linear(`${layer}.fc2`, hidden)]);
  }
}

function quantised(data: Float32Array): { bytes: Uint8Array; scales: Float32Array } {
  const bytes = new Uint8Array(data.length);
  const scales = new Float32Array(data.length / BLOCK);
  for (let start = 0; start < data.length; start += BLOCK) {
    let peak = 1e-9;
    for (let index = start; index < start + BLOCK; index++) peak = Math.max(peak, Math.abs(data[index] ?? 0));
    scales[start / BLOCK] = peak / 127;
    for (let index = start; index < start + BLOCK; index++) bytes[index] = 128.5 + ((data[index] ?? 0) * 127) / peak;
  }
  return { bytes, scales };
}

/** From 30 s of `samples` to what each layer of the decoder attends to: `heard_k0`, `heard_v0` and so on. */
export function encoderOf(read: (name: string) => Weights, dimensions: Dimensions): Uint8Array {
  const layers = new Layers(read, dimensions);
  const { graph } = layers;
  const mel = logMel(graph, graph.input('samples'), dimensions.num_mel_bins);
  const features = layers.convolution('encoder.conv2', layers.convolution('encoder.conv1', mel, 1), 2);
  const positions = layers.weights('encoder.embed_positions.weight');
  let x = graph.node('Add', [graph.node('Transpose', [features], { perm: [0, 2, 1] }), positions]);
  for (let index = 0; index < dimensions.encoder_layers; index++) {
    const layer = `encoder.layers.${index}`;
    x = layers.attention(`${layer}.self_attn`, x, (normed) => layers.keysAndValues(`${layer}.self_attn`, normed));
    x = layers.feedForward(layer, x);
  }
  x = layers.norm('encoder.layer_norm', x);
  for (let index = 0; index < dimensions.decoder_layers; index++) {
    const [keys, values] = layers.keysAndValues(`decoder.layers.${index}.encoder_attn`, x);
    graph.output(`heard_k${index}`, layers.byHead(keys));
    graph.output(`heard_v${index}`, layers.byHead(values));
  }
  return graph.toBytes();
}

/** From one `token` and its `position` to the `logits` of the next. Each `next_X` is the next step's `X`. */
export function decoderOf(read: (name: string) => Weights, dimensions: Dimensions): Uint8Array {
  const layers = new Layers(read, dimensions);
  const { graph } = layers;
  const token = graph.node('Gather', [layers.weights('decoder.embed_tokens.weight'), graph.input('token', 'int32')]);
  const position = graph.node('Gather', [
    layers.weights('decoder.embed_positions.weight'),
    graph.input('position', 'int32'),
  ]);
  let x = graph.node('Add', [token, position]);
  function remembering(name: string, latest: string): string {
    const all = graph.node('Concat', [graph.input(name), layers.byHead(latest)], { axis: 2 });
    graph.output(`next_${name}`, all);
    return all;
  }
  for (let index = 0; index < dimensions.decoder_layers; index++) {
    const layer = `decoder.layers.${index}`;
    x = layers.attention(`${layer}.self_attn`, x, (normed) => {
      const [key, value] = layers.keysAndValues(`${layer}.self_attn`, normed);
      return [remembering(`said_k${index}`, key), remembering(`said_v${index}`, value)];
    });
    x = layers.attention(`${layer}.encoder_attn`, x, () => [
      graph.input(`heard_k${index}`),
      graph.input(`heard_v${index}`),
    ]);
    x = layers.feedForward(layer, x);
  }
  graph.output('logits', layers.linear('decoder.embed_tokens', layers.norm('decoder.layer_norm', x), { bias: false }));
  return graph.toBytes();
}
