import type { Clock } from '../../protocol/clock.ts';

export const FRAME_MS = 60;
/** How far ahead of its speaker the device is kept. It drops what is over 2.4 s ahead, and plays all it has after an abort. */
const LEAD_MS = 5 * FRAME_MS;
/** It drops audio until another of its tasks has acted on `tts start`. */
const START_MS = 2 * FRAME_MS;
/** Older firmware empties its queue at `tts stop`, so that waits until the last word is surely out. */
const TAIL_MS = 4 * FRAME_MS;
/** After its `hello` a device may be about to say that its button is being held. */
const GREETING_MS = 300;
const LONGEST_READ_MS = 8000;

export type Item = { stream: string } & (
  | { audio: Uint8Array }
  /** `isSilent` text has no audio, and stays up for as long as it takes to read. */
  | { subtitle: string; isSilent?: boolean }
  /** Called once all before it has been played. */
  | { played(): void }
);

interface PlayoutOptions {
  clock: Clock;
  sendAudio(packet: Uint8Array): void;
  sendState(state: 'start' | 'sentence_start' | 'stop', text?: string): void;
  /** Whether more is about to come, so that the device should go on waiting for it. */
  expectsMore(): boolean;
}

/** What a xiaozhi is to play and show, sent in real time: it has no flow control, and never says what it has played. */
export class Playout {
  isSpeaking = false;
  readonly #options: PlayoutOptions;
  #queue: Item[] = [];
  /** When the device will have played all that it has been sent. */
  #playedAt = 0;
  #notBefore: number;

  constructor(options: PlayoutOptions) {
    this.#options = options;
    this.#notBefore = options.clock.now() + GREETING_MS;
  }

  /** The stream that is being played, or is next. */
  get current(): string | undefined {
    return this.#queue[0]?.stream;
  }

  add(item: Item): void {
    this.#queue.push(item);
  }

  /** Skips the rest of a stream, which then counts as played. */
  skip(stream: string): void {
    const skipped = this.#queue.filter((item) => item.stream === stream);
    this.#queue = this.#queue.filter((item) => item.stream !== stream);
    for (const item of skipped) if ('played' in item) item.played();
  }

  stop(): void {
    if (this.isSpeaking) this.#options.sendState('stop');
    this.isSpeaking = false;
    this.#playedAt = 0;
  }

  /** Sends all that is due. Gives the time until more is, or nothing if that depends on what is added. */
  advance(): number | undefined {
    const { clock, expectsMore, sendState } = this.#options;
    for (const now = clock.now(); ; ) {
      const [item] = this.#queue;
      const hasMore = item !== undefined || expectsMore();
      if (!item && hasMore === this.isSpeaking) return undefined;
      const waitMs = this.#dueAt(item, hasMore) - now;
      // No honest wait is longer, so then the clock has been set back.
      if (waitMs > 0 && waitMs <= 2 * LONGEST_READ_MS) return waitMs;
      if (waitMs > 0) this.#playedAt = this.#notBefore = now;

      if (!hasMore) this.stop();
      else if (this.isSpeaking) this.#send(now);
      else {
        this.isSpeaking = true;
        this.#notBefore = now + START_MS;
        sendState('start');
      }
    }
  }

  #dueAt(item: Item | undefined, hasMore: boolean): number {
    const isEnding = item ? 'played' in item : !hasMore;
    return Math.max(this.#notBefore, this.#playedAt + (isEnding ? TAIL_MS : -LEAD_MS));
  }

  #send(now: number): void {
    const item = this.#queue.shift();
    if (!item || 'played' in item) return item?.played();
    const readMs =
      'subtitle' in item && item.isSilent ? Math.min(1000 + 40 * item.subtitle.length, LONGEST_READ_MS) : 0;
    this.#playedAt = Math.max(this.#playedAt, now) + ('audio' in item ? FRAME_MS : readMs);
    if ('audio' in item) this.#options.sendAudio(item.audio);
    else this.#options.sendState('sentence_start', item.subtitle);
  }
}
