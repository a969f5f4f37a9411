import type { Clock } from '../../protocol/clock.ts';

export const FRAME_MS = 60;
/**
 * How far ahead of playback audio is sent. The device drops audio that is over 2.4 s ahead, and after an abort it still
 * plays all that it has buffered.
 */
const LEAD_MS = 5 * FRAME_MS;
/** The wait after `tts start`. The device drops audio until another firmware task has handled that message. */
const START_MS = 2 * FRAME_MS;
/** The wait before `tts stop`. Older firmware empties its queue at that message, which could cut off the last word. */
const TAIL_MS = 4 * FRAME_MS;
/** The wait after `hello`, because the device may be about to report that its button is held down. */
const AFTER_HELLO_MS = 300;
const LONGEST_READ_MS = 8000;

export type Item = { stream: string } & (
  | { audio: Uint8Array }
  /** `isSilent` text has no audio, and stays up for as long as it takes to read. */
  | { subtitle: string; isSilent?: boolean }
  /** Called once all earlier items have been played. */
  | { played(): void }
);

interface PlayoutOptions {
  clock: Clock;
  sendAudio(packet: Uint8Array): void;
  sendState(state: 'start' | 'sentence_start' | 'stop', text?: string): void;
  /** Whether more items are expected, in which case the device stays in its speaking state. */
  expectsMore(): boolean;
}

/**
 * Queues the audio and subtitles for a xiaozhi speaker and sends them in real time, because the device has no flow
 * control and never reports what it has played.
 */
export class Playout {
  isSpeaking = false;
  readonly #options: PlayoutOptions;
  #queue: Item[] = [];
  /** When the device will have played all that it has been sent. */
  #playedAt = 0;
  #notBefore: number;

  constructor(options: PlayoutOptions) {
    this.#options = options;
    this.#notBefore = options.clock.now() + AFTER_HELLO_MS;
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

  /**
   * Sends all items that are due. Returns the milliseconds until the next step, or `undefined` if none is scheduled.
   */
  advance(): number | undefined {
    const { clock, expectsMore, sendState } = this.#options;
    for (const now = clock.now(); ; ) {
      const [item] = this.#queue;
      const hasMore = item !== undefined || expectsMore();
      if (!item && hasMore === this.isSpeaking) return undefined;
      const waitMs = this.#dueAt(item, hasMore) - now;
      // No real wait exceeds this bound, so a longer one means that the clock has been set back.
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
