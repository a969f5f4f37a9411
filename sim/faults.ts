/** The probability of each fault, at each point where it can be injected. */
const RATES = {
  /** A frame is lost before it leaves the device, or the connection drops while a frame arrives. */
  drop: 0.03,
  /** A frame is sent twice. */
  repeat: 0.1,
  /** A frame is delayed, and later frames wait behind it. */
  delay: 0.1,
  /** The device sleeps right after a press, and wakes later for the answer. */
  sleep: 0.1,
  /** The device loses its link and its memory, and with that the age of its presses. Its flash survives. */
  power: 0.015,
  /** The device believes that it is 1970. */
  clock: 0.5,
  /** The device stops reading for a while. */
  slow: 0.03,
};

export type Fault = keyof typeof RATES;
export const FAULTS = Object.keys(RATES) as Fault[];

/**
 * Decides when a device suffers a fault. The seed fixes each device's random sequence, but the timing between devices
 * depends on the machine.
 */
export class FaultInjector {
  readonly counts: Partial<Record<Fault, number>> = {};
  readonly #faults: readonly Fault[];
  #state: number;

  constructor({ seed, faults }: { seed: number; faults: readonly Fault[] }) {
    this.#faults = faults;
    this.#state = seed;
  }

  /** Draws whether to inject the fault at this point, and counts it if so. */
  shouldInject(fault: Fault): boolean {
    if (!this.#faults.includes(fault) || this.#next() >= RATES[fault]) return false;
    this.counts[fault] = (this.counts[fault] ?? 0) + 1;
    return true;
  }

  randomInt(low: number, high: number): number {
    return low + Math.floor(this.#next() * (high - low + 1));
  }

  /** A Weyl sequence through the finaliser of MurmurHash3: evenly spread even for neighbouring seeds. */
  #next(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}
