/** Settings from one source, before they are checked. */
export interface Layer {
  values: Record<string, unknown>;
  /** Where a value came from, in words that let the owner find it. */
  placeOf(path: readonly PropertyKey[]): string;
}

export type Environment = Readonly<Record<string, string | undefined>>;
