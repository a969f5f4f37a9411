import { join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { wyomingAddress } from '../../../protocol/wyoming.ts';
import type { Environment } from '../../base/settings/layer.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { LocalVoice } from './local/local-voice.ts';
import { noSpeech, type Recogniser, SET_UP_HINT, type Synthesiser, speechFault } from './providers/provider.ts';
import { Recordings } from './recordings.ts';

/** Enough for two minutes of speech on a Raspberry Pi. */
const RECOGNITION_MS = 3 * MINUTE_MS;
const SYNTHESIS_MS = 30 * SECOND_MS;
/** What recognisers write for things that are not speech: "[BLANK_AUDIO]", "(music)", "*coughs*". */
const STAGE_DIRECTIONS = /\[[^\]]*\]|\([^)]*\)|\*[^*]*\*|♪[^♪]*♪/g;
const MAX_TRANSCRIPT_CHARS = 10_000;

interface SpeechOptions {
  settings: Pick<Settings, 'data' | 'speech'>;
  env: Environment;
  clock: Clock;
  log: Log;
}

/** Recognition and synthesis: by the service in the settings, or else the local models, or else the system's voice. */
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

  /** Throws if the hub cannot hear, so that a device is told before anyone has spoken. */
  async requireRecognition(): Promise<void> {
    await this.#recogniser();
  }

  /** Throws `no_speech` rather than give no words. */
  async recognise(sound: Sound, { callerId, signal }: { callerId: string; signal: AbortSignal }): Promise<string> {
    this.#recordings.keep(sound, callerId);
    const recognise = await this.#recogniser();
    const heard = await this.#within('Recognition', RECOGNITION_MS, signal, (limited) => recognise(sound, limited));
    const words = heard
      .slice(0, MAX_TRANSCRIPT_CHARS)
      .toWellFormed()
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();
    if (!/[\p{L}\p{N}]/u.test(words.replace(STAGE_DIRECTIONS, ''))) throw noSpeech();
    return words;
  }

  async synthesise(text: string, signal: AbortSignal): Promise<Sound> {
    const synthesise = await this.#synthesiser();
    return this.#within('Synthesis', SYNTHESIS_MS, signal, (limited) => synthesise(text, limited));
  }

  async #recogniser(): Promise<Recogniser> {
    const { recognition } = this.#options.settings.speech;
    if (!recognition.enabled) throw speechFault('Recognition is turned off in the settings of this hub.');
    if (recognition.url) {
      return wyomingAddress(recognition.url)
        ? (await import('./providers/wyoming.ts')).wyomingRecogniser(recognition)
        : (await import('./providers/openai.ts')).openaiRecogniser(recognition, this.#options);
    }
    const local = this.#local.recogniser();
    if (!local) throw speechFault('This hub cannot recognise speech.', SET_UP_HINT);
    return local;
  }

  async #synthesiser(): Promise<Synthesiser> {
    const { synthesis } = this.#options.settings.speech;
    if (!synthesis.enabled) throw speechFault('The voice of this hub is turned off.');
    if (synthesis.url) {
      return wyomingAddress(synthesis.url)
        ? (await import('./providers/wyoming.ts')).wyomingSynthesiser(synthesis)
        : (await import('./providers/openai.ts')).openaiSynthesiser(synthesis, this.#options);
    }
    return this.#local.synthesiser() ?? (await import('./providers/system.ts')).systemSynthesiser(synthesis);
  }

  async #within<Result>(what: string, ms: number, signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>) {
    signal.throwIfAborted();
    const limited = new AbortController();
    const giveUp = () => limited.abort(signal.reason);
    const stopTimer = this.#options.clock.after(ms, () =>
      limited.abort(speechFault(`${what} took over ${ms / SECOND_MS} s.`)),
    );
    signal.addEventListener('abort', giveUp);
    try {
      return await work(limited.signal);
    } catch (error) {
      throw limited.signal.reason ?? error;
    } finally {
      stopTimer();
      signal.removeEventListener('abort', giveUp);
    }
  }
}
