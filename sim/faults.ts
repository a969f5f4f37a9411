/** Each fault, with how often it strikes at each chance it gets. */
const RATES = {
  /** A frame is lost before it leaves the device, or the connection goes while one arrives. */
  drop: 0.03,
  /** A frame is sent twice. */
  repeat: 0.1,
  /** A frame is held up, and those behind it wait. */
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

/** A repeatable run of bad luck. The seed fixes each device's dice; the timing between devices is the machine's. */
export class Luck {
  readonly struck: Partial<Record<Fault, number>> = {};
  readonly #faults: readonly Fault[];
  #state: number;

  constructor({ seed, faults }: { seed: number; faults: readonly Fault[] }) {
    this.#faults = faults;
    this.#state = seed;
  }

  strikes(fault: Fault): boolean {
    if (!this.#faults.includes(fault) || this.#next() >= RATES[fault]) return false;
    this.struck[fault] = (this.struck[fault] ?? 0) + 1;
    return true;
  }

  between(low: number, high: number): number {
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
