/** A clock that moves only when a test moves it. */
export class FakeClock {
  #now;
  #awake = 0;
  #asleep = 0;
  #timers = new Set<{ at: number; action: () => void }>();

  constructor(start = '2030-03-05T14:07:00Z') {
    this.#now = Date.parse(start);
  }

  now() {
    return this.#now;
  }

  awake() {
    return this.#awake;
  }

  sinceBoot() {
    return this.#awake + this.#asleep;
  }

  /** Simulates a jump of the system clock: the date changes, but no time passes. */
  setBy(ms) {
    this.#now += ms;
  }

  /** Simulates a suspend of the machine: time passes, but timers do not advance. */
  sleep(ms) {
    this.#now += ms;
    this.#asleep += ms;
  }

  after(ms, action) {
    const timer = { at: this.#awake + ms, action };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Whether a timer is due in exactly `ms`. */
  hasTimerIn(ms) {
    return [...this.#timers].some(({ at }) => at === this.#awake + ms);
  }

  /** Moves time forward in one step. Each timer that has come due fires once, the earliest first. */
  advance(ms) {
    this.#now += ms;
    this.#awake += ms;
    for (const timer of [...this.#timers].sort((a, b) => a.at - b.at)) {
      if (timer.at <= this.#awake && this.#timers.delete(timer)) timer.action();
    }
  }
}
