// Vector quantisation. The database stores one byte per dimension. Memory holds only the sign bit of each dimension,
// which is enough to shortlist the few hundred vectors that are worth reading and comparing in full.

export function quantise(vector: ArrayLike<number>): Buffer {
  const values = Array.from(vector);
  const largest = values.reduce((max, value) => Math.max(max, Math.abs(value)), Number.MIN_VALUE);
  return Buffer.from(Int8Array.from(values, (value) => Math.round(127 * (value / largest))).buffer);
}

const signed = (stored: Uint8Array) => new Int8Array(stored.buffer, stored.byteOffset, stored.length);

export function cosineSimilarity(query: Float32Array, stored: Uint8Array): number {
  if (stored.length !== query.length) return 0;
  const vector = signed(stored);
  let [product, querySquares, vectorSquares] = [0, 0, 0];
  for (let index = 0; index < vector.length; index++) {
    const a = query[index] ?? 0;
    const b = vector[index] ?? 0;
    product += a * b;
    querySquares += a * a;
    vectorSquares += b * b;
  }
  return product / (Math.sqrt(querySquares * vectorSquares) || 1);
}

/** Holds the sign bits of every passage's vector in memory, for approximate nearest-neighbour search. */
export class SignBitIndex {
  readonly dimensions: number;
  readonly #bytesPerVector: number;
  readonly #passages: number[] = [];
  readonly #sessions: number[] = [];
  readonly #sessionNumbers = new Map<string, number>();
  #signs = new Uint8Array();

  constructor(dimensions: number) {
    this.dimensions = dimensions;
    this.#bytesPerVector = Math.ceil(dimensions / 8);
  }

  add(passage: number, session: string, stored: Uint8Array): void {
    if (stored.length !== this.dimensions) return;
    const start = this.#passages.length * this.#bytesPerVector;
    if (start === this.#signs.length) {
      const larger = new Uint8Array(2 * start || 1024 * this.#bytesPerVector);
      larger.set(this.#signs);
      this.#signs = larger;
    }
    const [signs, vector] = [this.#signs, signed(stored)];
    for (let index = 0; index < vector.length; index++) {
      const at = start + (index >> 3);
      if ((vector[index] ?? 0) > 0) signs[at] = (signs[at] ?? 0) | (1 << (index & 7));
    }
    if (!this.#sessionNumbers.has(session)) this.#sessionNumbers.set(session, this.#sessionNumbers.size);
    this.#passages.push(passage);
    this.#sessions.push(this.#sessionNumbers.get(session) ?? -1);
  }

  /** Returns the ids of the `count` passages whose sign bits agree best with the query vector. */
  nearest(query: Float32Array, count: number, among: { sessions?: string[]; passages?: Set<number> }): number[] {
    const [signs, width, scores] = [this.#signs, this.#bytesPerVector, this.#scoreTable(query)];
    const sessions = among.sessions && new Set(among.sessions.map((id) => this.#sessionNumbers.get(id)));
    let best: { passage: number; score: number }[] = [];
    let threshold = -Infinity;
    const prune = () => best.sort((a, b) => b.score - a.score).slice(0, count);
    for (let row = 0; row < this.#passages.length; row++) {
      const passage = this.#passages[row] ?? 0;
      if ((sessions && !sessions.has(this.#sessions[row])) || (among.passages && !among.passages.has(passage)))
        continue;
      let score = 0;
      for (let byte = 0; byte < width; byte++) score += scores[(byte << 8) | (signs[row * width + byte] ?? 0)] ?? 0;
      if (score <= threshold || best.push({ passage, score }) < 2 * count) continue;
      best = prune();
      threshold = best.at(-1)?.score ?? threshold;
    }
    return prune().map(({ passage }) => passage);
  }

  /**
   * Builds a lookup table: for each byte of sign bits, what each of its 256 values adds to the dot product with the
   * query.
   */
  #scoreTable(query: Float32Array): Float32Array {
    const scores = new Float32Array(this.#bytesPerVector << 8);
    for (let at = 0; at < scores.length; at++) {
      for (let bit = 0; bit < 8; bit++)
        scores[at] = (scores[at] ?? 0) + (query[8 * (at >> 8) + bit] ?? 0) * (at & (1 << bit) ? 1 : -1);
    }
    return scores;
  }
}
