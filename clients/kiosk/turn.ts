import { Wakeup } from '../../protocol/wakeup.ts';

/** What the microphone picks up during one turn to speak. */
export class Turn implements AsyncIterable<Int16Array> {
  /** Aborting it cancels whatever the turn has led to. */
  readonly request = new AbortController();
  readonly #pieces: Int16Array[] = [];
  readonly #changed = new Wakeup();
  #isOver = false;

  add(samples: Int16Array): void {
    this.#pieces.push(samples);
    this.#changed.wake();
  }

  end(): void {
    this.#isOver = true;
    this.#changed.wake();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Int16Array> {
    while (this.#pieces.length > 0 || !this.#isOver) {
      if (this.#pieces.length === 0) await this.#changed.wait();
      yield* this.#pieces.splice(0);
    }
  }
}
