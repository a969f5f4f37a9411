import { uptime } from 'node:os';
import { type Clock, systemClock } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';

/** A smaller correction is let through. */
const JUMP_MS = 30 * SECOND_MS;

/** A clock with two counts of milliseconds that no setting of the date changes. */
export interface MachineClock extends Clock {
  /** Cheap to read. It stands still while the machine sleeps. */
  awake(): number;
  sinceBoot(): number;
}

export const machineClock: MachineClock = {
  ...systemClock,
  awake: () => performance.now(),
  sinceBoot: () => uptime() * SECOND_MS,
};

/** Resolves once what was dated by the old time has been moved. It calls `follow` at the moment that this is done. */
export type OnJump = (jump: { byMs: number; from: number }, follow: () => void) => Promise<unknown>;

/**
 * A Raspberry Pi boots with the wrong date, and jumps to the right one when it finds the network. This clock runs on as
 * before until the hub has dealt with such a jump, so nothing ever sees old deadlines by the new time.
 */
export class SteadyClock implements Clock {
  /** Until this is set, a jump is followed at once. */
  onJump?: OnJump;
  readonly #machine: MachineClock;
  /** The time is this plus `awake`. */
  #origin: number;
  #sleptMs: number;
  #isJumping = false;

  constructor(machine: MachineClock) {
    this.#machine = machine;
    this.#origin = machine.now() - machine.awake();
    this.#sleptMs = machine.sinceBoot() - machine.awake();
  }

  after(ms: number, action: () => void): () => void {
    return this.#machine.after(ms, action);
  }

  now(): number {
    const [wall, awake] = [this.#machine.now(), this.#machine.awake()];
    if (Math.abs(wall - awake - this.#origin) >= JUMP_MS && this.onJump) {
      // Time spent asleep has really passed.
      const sleptMs = this.#machine.sinceBoot() - awake;
      this.#origin += sleptMs - this.#sleptMs;
      this.#sleptMs = sleptMs;
      const steady = Math.round(this.#origin + awake);
      if (Math.abs(wall - steady) >= JUMP_MS) return this.#holdAt(steady, wall - steady, this.onJump);
    }
    this.#origin = wall - awake;
    return wall;
  }

  #holdAt(from: number, byMs: number, onJump: OnJump): number {
    if (this.#isJumping) return from;
    this.#isJumping = true;
    let followedMs = 0;
    const follow = () => {
      followedMs = byMs;
      this.#origin += byMs;
    };
    const retreat = () => {
      this.#origin -= followedMs;
    };
    // If the move cannot be stored, the next reading tries again.
    void onJump({ byMs, from }, follow)
      .catch(retreat)
      .then(() => {
        this.#isJumping = false;
      });
    return from;
  }
}
