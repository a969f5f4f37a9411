import { Wakeup } from '../../protocol/wakeup.ts';

/** The microphone's audio during one turn, as an async iterable of chunks. */
export class Turn implements AsyncIterable<Int16Array> {
  /** Aborting this cancels the request or the answer that the turn started. */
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
