/** Something of the hub's that has changed. It says what to fetch again, and carries none of the data. */
export type Topic =
  | 'agents'
  | 'prompts'
  /** The watcher's own grant. */
  | 'grant'
  /** A session or its blocks. */
  | `session:${string}`
  // The rest are for the owner alone.
  | 'devices'
  | 'keys'
  | 'buttons'
  /** The indexes, the rules for context, and preferences that are set for every session. */
  | 'context'
  | 'invocations'
  | 'audit';
