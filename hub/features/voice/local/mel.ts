// Whisper's input features, a log-mel spectrogram, built as the first nodes of the encoder graph so that ONNX Runtime
// computes them. The constants are those that Whisper was trained with, so they cannot be tuned.
import type { Graph } from './onnx.ts';

/** At 16 kHz, a frame covers 25 ms, and a new frame starts every 10 ms. */
export const WINDOW_SAMPLES = 400;
export const HOP_SAMPLES = 160;
/** The frequency bins of one frame's Fourier transform, evenly spaced from 0 Hz to `NYQUIST_HZ`. */
const BINS = WINDOW_SAMPLES / 2 + 1;
const NYQUIST_HZ = 8000;

/**
 * Adds the spectrogram's nodes to `graph`. `samples` has the shape [1, 1, n], and is already padded at both ends. The
 * result has the shape [1, bands, frames].
 */
export function logMel(graph: Graph, samples: string, bands: number): string {
  // A short-time Fourier transform. Each frame gets `BINS` real parts, followed by `BINS` imaginary parts.
  const kernels = graph.constant(fourierKernels(), [2 * BINS, 1, WINDOW_SAMPLES]);
  const spectrum = graph.node('Conv', [samples, kernels], { strides: [HOP_SAMPLES] });
  // The filters have each bin's weight twice, so one product both sums re² + im² and maps the bins to mel bands.
  const power = graph.node('MatMul', [
    graph.constant(melFilters(bands), [bands, 2 * BINS]),
    graph.node('Mul', [spectrum, spectrum]),
  ]);
  const log = graph.node('Div', [
    graph.node('Log', [graph.node('Max', [power, graph.scalar(1e-10)])]),
    graph.scalar(Math.LN10),
  ]);
  // Whisper's normalisation: keep the 80 dB below the loudest value, then scale to roughly -1 to 1.
  const floored = graph.node('Max', [log, graph.node('Sub', [graph.node('ReduceMax', [log]), graph.scalar(8)])]);
  return graph.node('Div', [graph.node('Add', [floored, graph.scalar(4)]), graph.scalar(4)]);
}

/**
 * The kernels that make a convolution compute a Fourier transform: a cosine for each bin, then a sine for each bin, all
 * multiplied by a Hann window.
 */
function fourierKernels(): Float32Array {
  return Float32Array.from({ length: 2 * BINS * WINDOW_SAMPLES }, (_, index) => {
    const row = Math.floor(index / WINDOW_SAMPLES);
    const angle = (2 * Math.PI * (index % WINDOW_SAMPLES)) / WINDOW_SAMPLES;
    return (0.5 - 0.5 * Math.cos(angle)) * (row < BINS ? Math.cos : Math.sin)((row % BINS) * angle);
  });
}

/**
 * The mel filter bank, as [bands, 2 * BINS]: triangles of equal area, evenly spaced on Slaney's mel scale. That scale
 * is linear up to 1 kHz (15 mels), and above that adds 27 mels for each factor of 6.4.
 */
function melFilters(bands: number): Float32Array {
  const step = Math.log(6.4) / 27;
  const topMel = 15 + Math.log(NYQUIST_HZ / 1000) / step;
  const edge = (index: number) => {
    const mel = (topMel * index) / (bands + 1);
    return mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp(step * (mel - 15));
  };
  return Float32Array.from({ length: bands * 2 * BINS }, (_, index) => {
    const band = Math.floor(index / (2 * BINS));
    const [low, peak, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const hz = ((index % BINS) * NYQUIST_HZ) / (BINS - 1);
    return (Math.max(0, Math.min((hz - low) / (peak - low), (high - hz) / (high - peak))) * 2) / (high - low);
  });
}
