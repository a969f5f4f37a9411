import type { Serializable } from 'node:child_process';
import type { Sound } from '../../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../../protocol/clock.ts';
import { messageOf } from '../../../../protocol/errors.ts';
import { type Assignment, ModelProcess } from '../../../base/inference/model-process.ts';
import type { Settings } from '../../../base/settings/schema.ts';
import type { Log } from '../../../base/telemetry/log.ts';
import type { Recogniser, Synthesiser } from '../providers/provider.ts';
import { type Installation, readInstallation } from './installation.ts';

interface LocalVoiceOptions {
  settings: Pick<Settings, 'data' | 'speech'>;
  clock: Clock;
  log: Log;
}

export const assignmentsOf = (
  { runtime, whisper, piper, language }: Installation,
  { recognition, synthesis }: Settings['speech'],
) => ({
  listening: { runtime, whisper, language: recognition.language ?? language },
  speaking: { runtime, piper, speaker: synthesis.voice },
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

  /** Gives nothing if none is installed. Otherwise its model starts loading now. */
  recogniser(): Recogniser | undefined {
    const engine = this.#renewed(this.#whisper, this.#assignments()?.listening);
    this.#whisper = engine;
    return engine && ((sound, signal) => engine.run(sound, signal));
  }

  synthesiser(): Synthesiser | undefined {
    const engine = this.#renewed(this.#piper, this.#assignments()?.speaking);
    this.#piper = engine;
    return engine && ((text, signal) => engine.run(text, signal));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([this.#whisper?.stop(), this.#piper?.stop()]);
  }

  #assignments() {
    const { settings, log } = this.#options;
    try {
      const installed = this.#stopped ? undefined : readInstallation(settings.data);
      return installed && assignmentsOf(installed, settings.speech);
    } catch (error) {
      log.warn(`${messageOf(error)} Run \`aip setup voice\` again.`);
      return undefined;
    }
  }

  #renewed<Job extends Serializable, Result>(engine: ModelProcess<Job, Result> | undefined, assignment?: Assignment) {
    const isCurrent = JSON.stringify(engine?.assignment) === JSON.stringify(assignment);
    if (!isCurrent) void engine?.stop();
    const current = isCurrent ? engine : assignment && new ModelProcess<Job, Result>(assignment, this.#options);
    void current?.warm();
    return current;
  }
}
