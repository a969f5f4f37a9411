/** Lets any number of loops sleep until something they watch has changed. */
export class Wakeup {
  #next?: Promise<void>;
  #wake?: () => void;

  /** Resolves at the next `wake`. */
  wait(): Promise<void> {
    this.#next ??= new Promise((resolve) => {
      this.#wake = resolve;
    });
    return this.#next;
  }

  wake(): void {
    this.#wake?.();
    this.#next = this.#wake = undefined;
  }
}
