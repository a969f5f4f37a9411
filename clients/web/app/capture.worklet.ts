// Runs on the audio thread, and posts the microphone's sound to the page as 16-bit samples.
declare const AudioWorkletProcessor: new () => { port: MessagePort };
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

const PIECE_SAMPLES = 1024;

class Capture extends AudioWorkletProcessor {
  readonly #piece = new Int16Array(PIECE_SAMPLES);
  #filled = 0;

  process([input]: Float32Array[][]): boolean {
    for (const sample of input?.[0] ?? []) {
      this.#piece[this.#filled++] = 0x7fff * Math.max(-1, Math.min(1, sample));
      this.#filled %= PIECE_SAMPLES;
      if (this.#filled === 0) this.port.postMessage(this.#piece);
    }
    return true;
  }
}

registerProcessor('capture', Capture);

export {};
