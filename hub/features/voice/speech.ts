import { join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { wyomingAddress } from '../../../protocol/wyoming.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { LocalVoice } from './local/local-voice.ts';
import { noSpeech, type Recogniser, SET_UP_HINT, type Synthesiser, speechError } from './providers/provider.ts';
import { Recordings } from './recordings.ts';

/** Enough for two minutes of speech on a Raspberry Pi. */
const RECOGNITION_TIMEOUT_MS = 3 * MINUTE_MS;
const SYNTHESIS_TIMEOUT_MS = 30 * SECOND_MS;
/** What recognisers write for things that are not speech: "[BLANK_AUDIO]", "(music)", "*coughs*". */
const NON_SPEECH_MARKS = /\[[^\]]*\]|\([^)]*\)|\*[^*]*\*|♪[^♪]*♪/g;
const MAX_TRANSCRIPT_CHARS = 10_000;

interface SpeechOptions {
  settings: Pick<Settings, 'data' | 'speech'>;
  env: Environment;
  clock: Clock;
  log: Log;
}

/**
 * Speech recognition and synthesis. Uses the service in the settings if there is one, or else the local models.
 * Synthesis finally falls back to the operating system's voice.
 */
export class Speech {
  readonly #options: SpeechOptions;
  readonly #local: LocalVoice;
  readonly #recordings: Recordings;

  constructor(options: SpeechOptions) {
    const { settings, clock, log } = options;
    this.#options = options;
    this.#local = new LocalVoice({ settings, clock, log });
    this.#recordings = new Recordings({
      clock,
      log,
      folder: join(settings.data, 'recordings'),
      days: settings.speech.keepAudioDays,
    });
  }

  /** Warms up the local models that will be needed, without waiting for them. */
  start(): void {
    const { recognition, synthesis } = this.#options.settings.speech;
    if (recognition.enabled && !recognition.url) this.#local.recogniser();
    if (synthesis.enabled && !synthesis.url) this.#local.synthesiser();
  }

  stop(): Promise<void> {
    return this.#local.stop();
  }

  sweep(): Promise<void> {
    return this.#recordings.sweep();
  }

  /** Throws if no recogniser is available, so that a device is refused before anyone has spoken. */
  async requireRecognition(): Promise<void> {
    await this.#recogniser();
  }

  /** Returns the transcript. Throws `no_speech` if it has no words. */
  async recognise(sound: Sound, { callerId, signal }: { callerId: string; signal: AbortSignal }): Promise<string> {
    this.#recordings.save(sound, callerId);
    const recognise = await this.#recogniser();
    const transcript = await this.#withTimeout('Recognition', RECOGNITION_TIMEOUT_MS, signal, (limited) =>
      recognise(sound, limited),
    );
    const words = transcript
      .slice(0, MAX_TRANSCRIPT_CHARS)
      .toWellFormed()
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();
    if (!/[\p{L}\p{N}]/u.test(words.replace(NON_SPEECH_MARKS, ''))) throw noSpeech();
    return words;
  }

  async synthesise(text: string, signal: AbortSignal): Promise<Sound> {
    const synthesise = await this.#synthesiser();
    return this.#withTimeout('Synthesis', SYNTHESIS_TIMEOUT_MS, signal, (limited) => synthesise(text, limited));
  }

  async #recogniser(): Promise<Recogniser> {
    const { recognition } = this.#options.settings.speech;
    if (!recognition.enabled) throw speechError('Recognition is turned off in the settings of this hub.');
    if (recognition.url) {
      return wyomingAddress(recognition.url)
        ? (await import('./providers/wyoming.ts')).wyomingRecogniser(recognition)
        : (await import('./providers/openai.ts')).openaiRecogniser(recognition, this.#options);
    }
    const local = this.#local.recogniser();
    if (!local) throw speechError('This hub cannot recognise speech.', SET_UP_HINT);
    return local;
  }

  async #synthesiser(): Promise<Synthesiser> {
    const { synthesis } = this.#options.settings.speech;
    if (!synthesis.enabled) throw speechError('The voice of this hub is turned off.');
    if (synthesis.url) {
      return wyomingAddress(synthesis.url)
        ? (await import('./providers/wyoming.ts')).wyomingSynthesiser(synthesis)
        : (await import('./providers/openai.ts')).openaiSynthesiser(synthesis, this.#options);
    }
    return this.#local.synthesiser() ?? (await import('./providers/system.ts')).systemSynthesiser(synthesis);
  }

  async #withTimeout<Result>(
    label: string,
    ms: number,
    signal: AbortSignal,
    work: (signal: AbortSignal) => Promise<Result>,
  ) {
    signal.throwIfAborted();
    const limited = new AbortController();
    const forwardAbort = () => limited.abort(signal.reason);
    const stopTimer = this.#options.clock.after(ms, () =>
      limited.abort(speechError(`${label} took over ${ms / SECOND_MS} s.`)),
    );
    signal.addEventListener('abort', forwardAbort);
    try {
      return await work(limited.signal);
    } catch (error) {
      throw limited.signal.reason ?? error;
    } finally {
      stopTimer();
      signal.removeEventListener('abort', forwardAbort);
    }
  }
}
