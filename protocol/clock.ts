/** Time as a dependency, so that a test can move it. */
export interface Clock {
  /** Unix time in milliseconds. */
  now(): number;
  /** Runs `action` once after `ms`. Returns a function that cancels the timer. */
  after(ms: number, action: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(ms, action) {
    const timer = setTimeout(action, ms);
    return () => clearTimeout(timer);
  },
};

/** Runs `action` every `ms` until the returned function is called. */
export function every(clock: Clock, ms: number, action: () => void): () => void {
  let cancel = clock.after(ms, tick);
  function tick() {
    cancel = clock.after(ms, tick);
    action();
  }
  return () => cancel();
}

/** Resolves after `ms`, or as soon as `signal` aborts. */
export function pause(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const cancel = clock.after(ms, wake);
    signal?.addEventListener('abort', wake);
    function wake() {
      cancel();
      signal?.removeEventListener('abort', wake);
      resolve();
    }
  });
}
