/** Turns texts into vectors, for search by meaning. */
export interface Embedder {
  /** The model's name. It is stored with each vector, because vectors from different models cannot be compared. */
  model: string;
  /** How many texts to pass to one call of `embed`. */
  batch: number;
  embed(texts: string[], signal: AbortSignal): Promise<Float32Array[]>;
}
