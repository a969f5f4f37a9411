import type { ModelSpec } from '../../../base/inference/model-process.ts';

export interface WhisperConfig {
  runtime: string;
  whisper: string;
  language: string;
}

export interface PiperConfig {
  runtime: string;
  piper: string;
  speaker?: string;
}

const VOICE_MODEL = {
  purpose: 'speech',
  setUpCommand: 'aip setup voice',
  worker: new URL('worker.js', import.meta.url),
};

export const whisperModel = (config: WhisperConfig): ModelSpec => ({ ...VOICE_MODEL, name: 'Whisper', config });
export const piperModel = (config: PiperConfig): ModelSpec => ({ ...VOICE_MODEL, name: 'Piper', config });
