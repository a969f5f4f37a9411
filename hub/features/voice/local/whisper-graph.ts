// Builds Whisper as two ONNX models, in memory, from the weights that OpenAI publishes on Hugging Face.
//
// ONNX Runtime needs a computation graph, but `model.safetensors` holds only named weights. Writing the graph here lets
// the hub use the published files as they are, with no export step. Nothing in this file runs the model: each call adds
// nodes to a `Graph`, and a string such as `x` is the name of a tensor in that graph. `whisper.ts` runs the results.
//
// Whisper is an encoder-decoder transformer whose sublayers all compute `x + sublayer(layerNorm(x))`:
//
//   Encoder, run once for each 30 s of audio
//     samples -> log-mel (3,000 frames) -> two convolutions (1,500 positions) -> add position embeddings
//     -> layers of (self-attention, feed-forward) -> layer norm -> cross-attention keys and values
//
//   Decoder, run once for each token
//     token and position embeddings -> layers of (self-attention, cross-attention, feed-forward)
//     -> layer norm -> logits
//
// Weight names, such as `encoder.layers.0.self_attn.q_proj`, are those of Hugging Face's Whisper. Operators that start
// with `ms.` are ONNX Runtime's fused kernels ("contrib operators").
import { logMel } from './mel.ts';
import { Graph } from './onnx.ts';
import type { Weights } from './safetensors.ts';

/** The width of an attention head, which is the same in every size of Whisper. */
export const HEAD_SIZE = 64;
/** Linear layers are quantised to 8 bits in blocks of this many weights, each block with its own scale. */
const BLOCK_SIZE = 128;

/** The fields of the model's `config.json` that shape the graph. `d_model` is the width of the hidden state. */
export interface Dimensions {
  d_model: number;
  encoder_layers: number;
  decoder_layers: number;
  num_mel_bins: number;
}

/**
 * Adds transformer layers to one graph. Each method takes the name (or name prefix) of the layer's weights and the name
 * of its input tensor, and returns the name of its output tensor.
 */
class LayerBuilder {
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

  layerNorm(name: string, x: string): string {
    return this.graph.node('LayerNormalization', [x, this.weights(`${name}.weight`), this.weights(`${name}.bias`)]);
  }

  /** A convolution over time with a kernel of 3, followed by GELU. A stride of 2 halves the number of frames. */
  convolution(name: string, x: string, stride: number): string {
    const inputs = [x, this.weights(`${name}.weight`), this.weights(`${name}.bias`)];
    return this.graph.node('ms.Gelu', [this.graph.node('Conv', inputs, { pads: [1, 1], strides: [stride] })]);
  }

  /**
   * A linear layer from K inputs to N outputs. Its weights are quantised here, to a quarter of their 32-bit size.
   * `accuracy_level: 4` lets the runtime quantise the input too, and multiply in 8-bit integers.
   */
  linear(name: string, x: string, { bias = true } = {}): string {
    const { graph } = this;
    const {
      data,
      shape: [N = 0, K = 0],
    } = this.#read(`${name}.weight`);
    const { bytes, scales } = quantise(data);
    // The empty names skip the optional zero points (128 by default) and group indices, which come before the bias.
    const inputs = [
      x,
      graph.constant(bytes, [N, K / BLOCK_SIZE, BLOCK_SIZE]),
      graph.constant(scales, [N, K / BLOCK_SIZE]),
      '',
      '',
    ];
    if (bias) inputs.push(this.weights(`${name}.bias`));
    return graph.node('ms.MatMulNBits', inputs, { K, N, bits: 8, block_size: BLOCK_SIZE, accuracy_level: 4 });
  }

  /** Projects `x` to attention keys and values. Whisper's key projection has no bias. */
  keysAndValues(name: string, x: string): [string, string] {
    return [this.linear(`${name}.k_proj`, x, { bias: false }), this.linear(`${name}.v_proj`, x)];
  }

  /** Reshapes [1, length, width] to [1, heads, length, head size], the layout of cached keys and values. */
  splitHeads(x: string): string {
    const { graph } = this;
    return graph.node('Transpose', [graph.node('Reshape', [x, graph.integers(1, -1, this.#heads, HEAD_SIZE)])], {
      perm: [0, 2, 1, 3],
    });
  }

  /**
   * An attention sublayer, with its layer norm and residual connection. The queries come from `x`. `getKeysAndValues`
   * supplies what they attend to: projections of the normalised `x` for self-attention, or the encoder's outputs for
   * cross-attention.
   */
  attention(name: string, x: string, getKeysAndValues: (normed: string) => string[]): string {
    const normed = this.layerNorm(`${name}_layer_norm`, x);
    const inputs = [this.linear(`${name}.q_proj`, normed), ...getKeysAndValues(normed)];
    const attended = this.graph.node('ms.MultiHeadAttention', inputs, { num_heads: this.#heads });
    return this.graph.node('Add', [x, this.linear(`${name}.out_proj`, attended)]);
  }

  feedForward(layer: string, x: string): string {
    const hidden = this.graph.node('ms.Gelu', [
      this.linear(`${layer}.fc1`, this.layerNorm(`${layer}.final_layer_norm`, x)),
    ]);
    return this.graph.node('Add', [x, this.linear(`${layer}.fc2`, hidden)]);
  }
}

/**
 * Symmetric 8-bit quantisation: a weight is about `(byte - 128) * scale`, where a block's scale is its peak / 127.
 * Storing into a byte truncates, so adding 128.5 both applies the zero point and rounds.
 */
function quantise(data: Float32Array): { bytes: Uint8Array; scales: Float32Array } {
  const bytes = new Uint8Array(data.length);
  const scales = new Float32Array(data.length / BLOCK_SIZE);
  for (let start = 0; start < data.length; start += BLOCK_SIZE) {
    let peak = 1e-9;
    for (let index = start; index < start + BLOCK_SIZE; index++) peak = Math.max(peak, Math.abs(data[index] ?? 0));
    scales[start / BLOCK_SIZE] = peak / 127;
    for (let index = start; index < start + BLOCK_SIZE; index++)
      bytes[index] = 128.5 + ((data[index] ?? 0) * 127) / peak;
  }
  return { bytes, scales };
}

/**
 * Builds the encoder. Its input is `samples`, 30 s of padded audio. Its outputs are `cross_kN` and `cross_vN`, the
 * cross-attention keys and values for decoder layer N. These use the decoder's weights, but depend only on the audio,
 * so they are computed once here and not again for each token.
 */
export function buildEncoder(read: (name: string) => Weights, dimensions: Dimensions): Uint8Array {
  const layers = new LayerBuilder(read, dimensions);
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
  x = layers.layerNorm('encoder.layer_norm', x);
  for (let index = 0; index < dimensions.decoder_layers; index++) {
    const [keys, values] = layers.keysAndValues(`decoder.layers.${index}.encoder_attn`, x);
    graph.output(`cross_k${index}`, layers.splitHeads(keys));
    graph.output(`cross_v${index}`, layers.splitHeads(values));
  }
  return graph.toBytes();
}

/**
 * Builds one step of the decoder.
 *
 *   Inputs   token, position             the latest token and its index, each of shape [1, 1]
 *            cross_kN, cross_vN          the encoder's outputs for layer N
 *            self_kN, self_vN            the key-value cache of the earlier tokens, empty at first
 *   Outputs  logits                      a score for each possible next token
 *            next_self_kN, next_self_vN  the cache with this token appended, to pass in at the next step
 *
 * A step sees only its own token and the earlier ones, so self-attention needs no causal mask.
 */
export function buildDecoder(read: (name: string) => Weights, dimensions: Dimensions): Uint8Array {
  const layers = new LayerBuilder(read, dimensions);
  const { graph } = layers;
  const token = graph.node('Gather', [layers.weights('decoder.embed_tokens.weight'), graph.input('token', 'int32')]);
  const position = graph.node('Gather', [
    layers.weights('decoder.embed_positions.weight'),
    graph.input('position', 'int32'),
  ]);
  let x = graph.node('Add', [token, position]);
  function appendToCache(name: string, latest: string): string {
    const all = graph.node('Concat', [graph.input(name), layers.splitHeads(latest)], { axis: 2 });
    graph.output(`next_${name}`, all);
    return all;
  }
  for (let index = 0; index < dimensions.decoder_layers; index++) {
    const layer = `decoder.layers.${index}`;
    x = layers.attention(`${layer}.self_attn`, x, (normed) => {
      const [key, value] = layers.keysAndValues(`${layer}.self_attn`, normed);
      return [appendToCache(`self_k${index}`, key), appendToCache(`self_v${index}`, value)];
    });
    x = layers.attention(`${layer}.encoder_attn`, x, () => [
      graph.input(`cross_k${index}`),
      graph.input(`cross_v${index}`),
    ]);
    x = layers.feedForward(layer, x);
  }
  // The output projection shares its weights with the token embeddings.
  graph.output(
    'logits',
    layers.linear('decoder.embed_tokens', layers.layerNorm('decoder.layer_norm', x), { bias: false }),
  );
  return graph.toBytes();
}
