// Runs on the audio thread, and posts the microphone's sound to the page as 16-bit samples.
declare const AudioWorkletProcessor: new () => { port: MessagePort };
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

const CHUNK_SAMPLES = 1024;

class Capture extends AudioWorkletProcessor {
  readonly #chunk = new Int16Array(CHUNK_SAMPLES);
  #filled = 0;

  process([input]: Float32Array[][]): boolean {
    for (const sample of input?.[0] ?? []) {
      this.#chunk[this.#filled++] = 0x7fff * Math.max(-1, Math.min(1, sample));
      this.#filled %= CHUNK_SAMPLES;
      if (this.#filled === 0) this.port.postMessage(this.#chunk);
    }
    return true;
  }
}

registerProcessor('capture', Capture);

export {};
