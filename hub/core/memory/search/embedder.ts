/** Turns texts into vectors, for search by meaning. */
export interface Embedder {
  /** Stored with each vector, as those of two models cannot be compared. */
  model: string;
  /** How many texts to give it at once. */
  batch: number;
  embed(texts: string[], signal: AbortSignal): Promise<Float32Array[]>;
}
