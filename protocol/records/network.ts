/** How devices reach the hub. */
export interface NetworkRecord {
  lan: boolean;
  /** Those that another machine can use, the likeliest first. Without `lan`, those of loopback. */
  addresses: { http: string; ws: string; mqtt: string; https?: string; mqtts?: string }[];
  /** Its name in `.local`, while it advertises that. */
  localName?: string;
  publicUrl?: string;
  /** The origin to give a browser on another machine, if one can reach the hub. */
  entrance?: string;
  /** The SHA-256 fingerprint of its own certificate authority, while it serves a certificate from that. */
  authority?: string;
  /** The owner's own broker. */
  broker?: { url: string; connected: boolean; fault?: string };
}

/** One thing that `aip doctor` has looked at. */
export interface Finding {
  subject: string;
  /** A `note` works as it is, but may not be what the owner wants. */
  status: 'ok' | 'note' | 'fault';
  message: string;
  /** What to do about it. */
  hint?: string;
}
