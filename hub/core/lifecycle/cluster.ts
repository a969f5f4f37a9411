/** The processes that share this hub's database. On SQLite there is only this one. */
export interface Cluster {
  /** This process's id in stored rows, or `null` if the database cannot be shared. */
  readonly self: string | null;
  /** The ids of the live processes. Absent if the database cannot be shared. */
  readonly members?: string[];
  /** False while the other processes may consider this one dead. */
  readonly isMember: boolean;
  /** Whether this process does the work that only one may do at a time. */
  readonly isLeader: boolean;
  /** Calls the listener whenever `isLeader` may have changed. */
  watchLeadership(listener: () => void): void;
}

export const SINGLE_PROCESS: Cluster = { self: null, isMember: true, isLeader: true, watchLeadership() {} };
