import type { Serializable } from 'node:child_process';
import type { Sound } from '../../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../../protocol/clock.ts';
import { messageOf } from '../../../../protocol/errors.ts';
import { type ModelProcess, type ModelSpec, renewProcess } from '../../../base/inference/model-process.ts';
import type { Settings } from '../../../base/settings/schema.ts';
import type { Log } from '../../../base/telemetry/log.ts';
import type { Recogniser, Synthesiser } from '../providers/provider.ts';
import { type Installation, readInstallation } from './installation.ts';
import { piperModel, whisperModel } from './models.ts';

interface LocalVoiceOptions {
  settings: Pick<Settings, 'data' | 'speech'>;
  clock: Clock;
  log: Log;
}

export const modelSpecsOf = (
  { runtime, whisper, piper, language }: Installation,
  { recognition, synthesis }: Settings['speech'],
) => ({
  listening: whisperModel({ runtime, whisper, language: recognition.language ?? language }),
  speaking: piperModel({ runtime, piper, speaker: synthesis.voice }),
});

/** Whisper and Piper on this machine. The installation is looked up at each use, so a set-up needs no restart. */
export class LocalVoice {
  readonly #options: LocalVoiceOptions;
  #whisper?: ModelProcess<Sound, string>;
  #piper?: ModelProcess<string, Sound>;
  #stopped = false;

  constructor(options: LocalVoiceOptions) {
    this.#options = options;
  }

  /** Returns `undefined` if no model is installed. Otherwise starts loading the model, without waiting for it. */
  recogniser(): Recogniser | undefined {
    const model = this.#renewProcess(this.#whisper, this.#models()?.listening);
    this.#whisper = model;
    return model && ((sound, signal) => model.run(sound, signal));
  }

  synthesiser(): Synthesiser | undefined {
    const model = this.#renewProcess(this.#piper, this.#models()?.speaking);
    this.#piper = model;
    return model && ((text, signal) => model.run(text, signal));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([this.#whisper?.stop(), this.#piper?.stop()]);
  }

  #models() {
    const { settings, log } = this.#options;
    try {
      const installed = this.#stopped ? undefined : readInstallation(settings.data);
      return installed && modelSpecsOf(installed, settings.speech);
    } catch (error) {
      log.warn(`${messageOf(error)} Run \`aip setup voice\` again.`);
      return undefined;
    }
  }

  #renewProcess<Job extends Serializable, Result>(current: ModelProcess<Job, Result> | undefined, spec?: ModelSpec) {
    const { clock, log } = this.#options;
    const renewed = renewProcess(current, spec, { clock, log });
    // A model that failed to load earlier gets another try.
    void renewed?.warm();
    return renewed;
  }
}
