/** A clock that moves only when it is told to. */
export class FakeClock {
  #now;
  #timers = new Set<{ at: number; action: () => void }>();

  constructor(start = '2030-03-05T14:07:00Z') {
    this.#now = Date.parse(start);
  }

  now() {
    return this.#now;
  }

  after(ms, action) {
    const timer = { at: this.#now + ms, action };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Whether something has begun a wait of just this length. */
  hasTimerIn(ms) {
    return [...this.#timers].some(({ at }) => at === this.#now + ms);
  }

  /** Jumps ahead, as after a suspend: each timer that has come due fires once, the earliest first. */
  advance(ms) {
    this.#now += ms;
    for (const timer of [...this.#timers].sort((a, b) => a.at - b.at)) {
      if (timer.at <= this.#now && this.#timers.delete(timer)) timer.action();
    }
  }
}
