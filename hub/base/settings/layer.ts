/** Settings from one source, before they are checked. */
export interface Layer {
  values: Record<string, unknown>;
  /** Describes where a value was set, for error messages: a file and line, a variable or a flag. */
  placeOf(path: readonly PropertyKey[]): string;
}

export type Environment = Readonly<Record<string, string | undefined>>;
