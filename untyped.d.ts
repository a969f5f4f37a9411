// The parts that we use of libraries that have no types, or wrong ones.

/** The memory of a module built with Emscripten. The views are replaced when it grows. */
interface WasmMemory {
  HEAPU8: Uint8Array;
  HEAP16: Int16Array;
  HEAPU32: Uint32Array;
  HEAPF32: Float32Array;
  _malloc(bytes: number): number;
}

declare module '@echogarden/speex-resampler-wasm' {
  export default function load(): Promise<
    WasmMemory & {
      _speex_resampler_init(channels: number, from: number, to: number, quality: number, error: number): number;
      _speex_resampler_skip_zeros(state: number): void;
      _speex_resampler_get_input_latency(state: number): number;
      _speex_resampler_process_interleaved_int(
        state: number,
        input: number,
        inputLength: number,
        output: number,
        outputLength: number,
      ): number;
      _speex_resampler_destroy(state: number): void;
    }
  >;
}

declare module '@echogarden/rnnoise-wasm' {
  export default function load(): Promise<
    WasmMemory & {
      _rnnoise_create(model: number): number;
      /** Gives the probability of a voice. */
      _rnnoise_process_frame(state: number, output: number, input: number): number;
      _rnnoise_destroy(state: number): void;
    }
  >;
}

declare module 'node-record-lpcm16' {
  function record(options: { recorder: string; sampleRate: number; audioType: string; device?: string }): {
    process: import('node:child_process').ChildProcessWithoutNullStreams;
    stream(): import('node:stream').Readable;
    stop(): void;
  };
  /** Node finds no named exports in it. */
  const lpcm16: { record: typeof record };
  export default lpcm16;
}
