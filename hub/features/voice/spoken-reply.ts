import { chime, type Sound } from '../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../protocol/clock.ts';
import type { StreamEvent } from '../../../protocol/frames.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { Log } from '../../base/telemetry/log.ts';
import type { Ending } from '../../core/deliveries/stream.ts';
import type { Playback } from '../../gateway/links/outbox.ts';
import type { AudioOutput } from './audio-output.ts';
import { Clauses } from './clauses.ts';
import type { Speech } from './speech.ts';

/** About five minutes of speech. */
const MAX_SPOKEN_CHARS = 4500;
/** Bounds the work on an answer that is nearly all code. */
const MAX_READ_CHARS = 100_000;
const CUT_SHORT = 'The rest is in the text.';
/** An agent that has written nothing for this long has paused. */
const PAUSE_MS = 300;
const CUE = [16_000, 587, 784] as const;

interface SpokenReplyOptions {
  id: string;
  output: AudioOutput;
  clock: Clock;
  log: Log;
  speech: Speech;
  settings: Pick<Settings, 'speech'>;
}

/** One stream as speech, clause by clause, while it is still being written. */
export class SpokenReply implements Playback {
  readonly #options: SpokenReplyOptions;
  readonly #clauses = new Clauses();
  readonly #waiting: string[] = [];
  readonly #stopped = new AbortController();
  /** The clause after the one that is being sent. Only the stream whose turn it is works ahead. */
  #next?: { clause: string; sound: Promise<Sound> };
  #hasTurn = false;
  #speaking?: Promise<void>;
  #cueing?: Promise<void>;
  #counts = { read: 0, spoken: 0 };
  #hint?: string;
  #cancelCue = () => {};
  #cancelPause = () => {};

  constructor(options: SpokenReplyOptions) {
    this.#options = options;
  }

  take(event: StreamEvent): void {
    const { clock, settings } = this.#options;
    if (event.type === 'start' && this.#counts.read === 0)
      this.#cancelCue = clock.after(settings.speech.cueMs, () => this.#cue());
    if (event.type !== 'text_delta' || this.#stopped.signal.aborted) return;
    const room = MAX_READ_CHARS - this.#counts.read;
    this.#counts.read += event.content.length;
    this.#cancelPause();
    if (room <= 0) return;
    this.#add(this.#clauses.push(event.content.slice(0, room)));
    this.#cancelPause = clock.after(PAUSE_MS, () => this.#add(this.#clauses.pause()));
  }

  /** Resolves once the last audio is sent, with a hint if the voice has failed. */
  async finish(ending: Ending): Promise<string | undefined> {
    this.#cancelCue();
    this.#cancelPause();
    if (ending.type === 'error' && ending.code === 'cancelled') this.stop();
    else if (this.#counts.read > MAX_READ_CHARS) this.#add([CUT_SHORT]);
    else this.#add(ending.type === 'error' ? [] : this.#clauses.end());
    this.#add(new Clauses().push(`${afterword(ending)}\n`));

    // A stream that is stopped need not wait for its turn.
    const { signal } = this.#stopped;
    const stopped = new Promise((resolve) => (signal.aborted ? resolve(0) : signal.addEventListener('abort', resolve)));
    await Promise.race([Promise.all([this.#cueing, this.#speaking]), stopped]);
    return this.#hint;
  }

  /** Stops the synthesis and the audio. The text goes on. */
  stop(): void {
    this.#stopped.abort();
    this.#cancelCue();
    this.#cancelPause();
  }

  #add(clauses: Iterable<string>): void {
    for (const clause of clauses) {
      if (this.#counts.spoken > MAX_SPOKEN_CHARS) break;
      this.#counts.spoken += clause.length;
      this.#waiting.push(this.#counts.spoken > MAX_SPOKEN_CHARS ? CUT_SHORT : clause);
    }
    if (this.#waiting.length === 0 || this.#stopped.signal.aborted) return;
    this.#cancelCue();
    this.#workAhead();
    this.#speaking ??= this.#options.output.takeTurn(() => this.#speak());
  }

  /** Speaks until it runs out of clauses, and so gives way while its agent is slow. */
  async #speak(): Promise<void> {
    const { id, output } = this.#options;
    this.#hasTurn = true;
    try {
      for (this.#workAhead(); this.#next; ) {
        const [{ clause }, sound] = [this.#next, await this.#next.sound];
        this.#next = undefined;
        this.#workAhead();
        await output.caption(id, clause);
        await output.say(id, sound, this.#stopped.signal);
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#hasTurn = false;
    this.#speaking = undefined;
  }

  #workAhead(): void {
    const { signal } = this.#stopped;
    const clause = this.#hasTurn && !this.#next && !signal.aborted && this.#waiting.shift();
    if (!clause) return;
    this.#next = { clause, sound: this.#options.speech.synthesise(clause, signal) };
    this.#next.sound.catch(() => {});
  }

  #cue(): void {
    const { id, output } = this.#options;
    if (!output.isSilent) return;
    this.#cueing = output
      .takeTurn(() => output.say(id, chime(...CUE), this.#stopped.signal))
      .catch((error: unknown) => this.#fail(error));
  }

  #fail(error: unknown): void {
    if (this.#stopped.signal.aborted) return;
    const { log } = this.#options;
    const { message, hint = '' } = toPublicError(error, log);
    log.warn(`a stream was not spoken: ${message}`);
    this.#hint = `${message} ${hint}`.trim();
    this.stop();
  }
}

/** What someone who cannot see the frames must also be told. */
function afterword(ending: Ending): string {
  if (ending.type === 'error') return ending.message;
  const { options = [] } = ending;
  if (options.length === 0 || options.map(({ id }) => id).join() === 'yes,no') return '';
  return `${options.map(({ id, label = id }) => label).join(', or ')}?`;
}
