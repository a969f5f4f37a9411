import type { Clock } from '../../../protocol/clock.ts';
import { SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Listen } from '../../../protocol/frames.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Store } from '../../base/store/store.ts';
import { requireCaller } from '../../core/access/callers.ts';
import { fingerprintOf } from '../../core/invocations/admission.ts';
import type { SpeechTiming } from '../../core/invocations/stages.ts';
import { noSpeech } from './providers/provider.ts';
import type { Speech } from './speech.ts';
import type { Utterance } from './utterance.ts';

/** Utterances that one link may have open or in recognition. */
const MAX_AT_ONCE = 4;
/** Audio that stops with no ending is dropped, as half a request must not be run. */
const STALL_MS = 10 * SECOND_MS;

export interface EarParts {
  clock: Clock;
  store: Store;
  speech: Speech;
  settings: Pick<Settings, 'speech'>;
}

interface EarOptions extends EarParts {
  callerId: string;
  /** The hub has found the end of speech. */
  onSilence(id: string): void;
  refuse(error: unknown, id: string): Promise<void>;
}

type Request = { id: string; listen: Listen };

interface Listening {
  request: Request;
  /** Absent once listening has ended. */
  utterance?: Utterance;
  over: AbortController;
  stopWatching(): void;
  beganAt: number;
  use(words: string, hearing: SpeechTiming): Promise<void>;
}

/** The speech that is coming in on one link. Nothing of it is stored, so it goes with the link. */
export class Ear {
  readonly #options: EarOptions;
  readonly #listenings = new Map<string, Listening>();
  #isClosed = false;

  constructor(options: EarOptions) {
    this.#options = options;
  }

  /** Whether this very request is being heard already. */
  isRepeat(request: Request & { ageMs?: number }): boolean {
    const earlier = this.#listenings.get(request.id)?.request;
    const meaningOf = (each: object) => fingerprintOf({ ...each, prompt: '' });
    if (earlier && meaningOf(earlier) !== meaningOf(request))
      throw new AIPError('conflict', 'This id is in use for another request.');
    return earlier !== undefined;
  }

  /** Resolves once audio can come. `use` later gets the words, and what it throws is a refusal. */
  async listen(request: Request, use: Listening['use']): Promise<void> {
    const { speech, store, settings, callerId } = this.#options;
    if (this.#listenings.size >= MAX_AT_ONCE) {
      throw new AIPError('rate_limited', `A link may speak ${MAX_AT_ONCE} requests at once.`, {
        retryAfterMs: SECOND_MS,
      });
    }
    await speech.requireRecognition();
    // The owner can change a wait that is fixed in firmware.
    const silenceMs =
      (await requireCaller(store.read, callerId)).silence_ms ?? request.listen.silenceMs ?? settings.speech.silenceMs;
    const utterance = await (await import('./utterance.ts')).Utterance.begin(request.listen, silenceMs);
    if (this.#isClosed) return void utterance.close();
    const listening = {
      request,
      utterance,
      use,
      beganAt: performance.now(),
      over: new AbortController(),
      stopWatching() {},
    };
    this.#listenings.set(request.id, listening);
    this.#watch(listening);
  }

  async hear(id: string, data: Uint8Array): Promise<void> {
    const listening = this.#listenings.get(id);
    if (!listening?.utterance) return;
    if (data.length > 0) this.#watch(listening);
    const hasFallenSilent = await listening.utterance
      .append(data)
      .catch((error: unknown) => this.#drop(listening, error));
    if (hasFallenSilent !== true) return;
    this.#options.onSilence(id);
    this.end(id);
  }

  /** Recognition goes on beside the link's other frames. */
  end(id: string): void {
    const listening = this.#listenings.get(id);
    if (listening?.utterance)
      this.#understand(listening, listening.utterance).catch((error: unknown) => this.#drop(listening, error));
  }

  /** Tells whether there was anything to cancel. Words that are already being stored are past that. */
  cancel(id: string): boolean {
    const listening = this.#listenings.get(id);
    if (listening) this.#drop(listening, new AIPError('cancelled', 'The request was cancelled.'));
    return listening !== undefined;
  }

  close(): void {
    this.#isClosed = true;
    for (const id of this.#listenings.keys()) this.cancel(id);
  }

  async #understand(listening: Listening, utterance: Utterance): Promise<void> {
    const { speech, callerId, refuse } = this.#options;
    const { signal } = listening.over;
    listening.utterance = undefined;
    listening.stopWatching();
    const endedAt = performance.now();
    const words = await speech.recognise(utterance.finish(), { callerId, signal });
    signal.throwIfAborted();
    this.#listenings.delete(listening.request.id);
    const hearing = { speechMs: endedAt - listening.beganAt, recognitionMs: performance.now() - endedAt };
    await listening.use(words, hearing).catch((error: unknown) => refuse(error, listening.request.id));
  }

  #watch(listening: Listening): void {
    listening.stopWatching();
    listening.stopWatching = this.#options.clock.after(STALL_MS, () =>
      this.#drop(listening, noSpeech('The audio stopped before its end.')),
    );
  }

  #drop(listening: Listening, reason: unknown): void {
    if (listening.over.signal.aborted) return;
    listening.over.abort(reason);
    listening.stopWatching();
    listening.utterance?.close();
    this.#listenings.delete(listening.request.id);
    void this.#options.refuse(reason, listening.request.id);
  }
}
