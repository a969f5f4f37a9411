// Whisper's log-mel spectrogram, as the first nodes of its encoder.
import type { Graph } from './onnx.ts';

export const WINDOW_SAMPLES = 400;
export const HOP_SAMPLES = 160;
const BINS = WINDOW_SAMPLES / 2 + 1;
const TOP_HZ = 8000;

/** Takes samples as [1, 1, n], padded by half a window at each end, and gives [1, bands, frames]. */
export function logMel(graph: Graph, samples: string, bands: number): string {
  const waves = graph.constant(windowedWaves(), [2 * BINS, 1, WINDOW_SAMPLES]);
  const spectrum = graph.node('Conv', [samples, waves], { strides: [HOP_SAMPLES] });
  const power = graph.node('MatMul', [
    graph.constant(filters(bands), [bands, 2 * BINS]),
    graph.node('Mul', [spectrum, spectrum]),
  ]);
  const log = graph.node('Div', [
    graph.node('Log', [graph.node('Max', [power, graph.number(1e-10)])]),
    graph.number(Math.LN10),
  ]);
  const floored = graph.node('Max', [log, graph.node('Sub', [graph.node('ReduceMax', [log]), graph.number(8)])]);
  return graph.node('Div', [graph.node('Add', [floored, graph.number(4)]), graph.number(4)]);
}

/** A Fourier transform as a convolution: the cosine and the sine of each bin, under a Hann window. */
function windowedWaves(): Float32Array {
  return Float32Array.from({ length: 2 * BINS * WINDOW_SAMPLES }, (_, index) => {
    const row = Math.floor(index / WINDOW_SAMPLES);
    const angle = (2 * Math.PI * (index % WINDOW_SAMPLES)) / WINDOW_SAMPLES;
    return (0.5 - 0.5 * Math.cos(angle)) * (row < BINS ? Math.cos : Math.sin)((row % BINS) * angle);
  });
}

/** Triangles of equal area on Slaney's mel scale, which is linear up to 1 kHz and logarithmic above. */
function filters(bands: number): Float32Array {
  const step = Math.log(6.4) / 27;
  const topMel = 15 + Math.log(TOP_HZ / 1000) / step;
  const edge = (index: number) => {
    const mel = (topMel * index) / (bands + 1);
    return mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp(step * (mel - 15));
  };
  return Float32Array.from({ length: bands * 2 * BINS }, (_, index) => {
    const band = Math.floor(index / (2 * BINS));
    const [low, peak, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const hz = ((index % BINS) * TOP_HZ) / (BINS - 1);
    return (Math.max(0, Math.min((hz - low) / (peak - low), (high - hz) / (high - peak))) * 2) / (high - low);
  });
}
