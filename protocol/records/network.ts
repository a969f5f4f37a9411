/** How devices reach the hub. */
export interface NetworkRecord {
  lan: boolean;
  /** The addresses that another machine can use, the likeliest first. Without `lan`, the loopback addresses. */
  addresses: { http: string; ws: string; mqtt: string; https?: string; mqtts?: string }[];
  /** The hub's `.local` name, while the hub advertises it over mDNS. */
  localName?: string;
  publicUrl?: string;
  /** The origin to give a browser on another machine, if one can reach the hub. */
  entrance?: string;
  /**
   * The SHA-256 fingerprint of the hub's own certificate authority, while the hub serves a certificate issued by it.
   */
  authority?: string;
  /** The owner's own broker. */
  broker?: { url: string; connected: boolean; fault?: string };
}

/** The result of one check by `aip doctor`. */
export interface Finding {
  subject: string;
  /** `note` means that the subject works, but may not be what the owner wants. */
  status: 'ok' | 'note' | 'fault';
  message: string;
  /** What to do about it. */
  hint?: string;
}
