import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { readModelFile } from '../../base/inference/model-file.ts';
import { ModelProcess } from '../../base/inference/model-process.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { resample } from '../../features/voice/audio/resampler.ts';
import { type Installation, readInstallation, writeInstallation } from '../../features/voice/local/installation.ts';
import { modelsOf } from '../../features/voice/local/local-voice.ts';
import { voiceDescription } from '../../features/voice/local/piper.ts';
import { HEARING_RATE } from '../../features/voice/providers/provider.ts';
import { fetchModel, type Setting } from './models.ts';
import { installRuntime } from './packages.ts';

export const DEFAULT_MODELS = { whisper: 'openai/whisper-base', voice: 'en_US-ljspeech-medium' };
const WEIGHTS = 'model.safetensors';
const WHISPER_FILES = ['config.json', 'generation_config.json', 'vocab.json', WEIGHTS];
const TRIAL = 'The hub can hear and speak.';

export interface VoiceChoice {
  whisper?: string;
  voice?: string;
  /** A folder that holds both models. */
  from?: string;
}

/** Gets the models and their runtime, and tries them. Only if they work does the hub start to use them. */
export async function setUpVoice({ from, ...named }: VoiceChoice, setting: Setting) {
  const { data } = setting.settings;
  const before = earlierInstallation(data);
  const wanted = {
    whisper: named.whisper ?? (from ? dirname(findIn(from, /^model\.safetensors$/, 'Whisper model')) : before?.whisper),
    voice: named.voice ?? (from ? findIn(from, /\.onnx\.json$/, 'Piper voice').replace(/\.json$/, '') : before?.piper),
  };
  const whisper = await whisperFolder(wanted.whisper ?? DEFAULT_MODELS.whisper, setting);
  const piper = await piperFile(wanted.voice ?? DEFAULT_MODELS.voice, setting);
  const [language = 'en'] = readModelFile(`${piper}.json`, voiceDescription)
    .espeak.voice.replace('cmn', 'zh')
    .replace(/^nb/, 'no')
    .split('-');

  const installed = { runtime: join(data, 'runtime'), whisper, piper, language };
  installRuntime(installed.runtime, 'voice', setting.say);
  setting.say('Trying them out.');
  const trial = await tryOut(installed, setting);
  writeInstallation(data, installed);
  return { ...installed, ...trial };
}

/** What was chosen before stays chosen, unless it has been damaged or removed. */
function earlierInstallation(data: string): Installation | undefined {
  try {
    const before = readInstallation(data);
    return before && existsSync(join(before.whisper, WEIGHTS)) && existsSync(before.piper) ? before : undefined;
  } catch {
    return undefined;
  }
}

function findIn(given: string, pattern: RegExp, what: string): string {
  const folder = resolvePath(given);
  if (!existsSync(join(folder, '.', '/'))) throw new AIPError('bad_request', `There is no folder ${folder}.`);
  const found = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => pattern.test(basename(path)) && !basename(path).startsWith('._'),
  );
  const [only] = found;
  if (only && found.length === 1) return join(folder, only);
  if (only)
    throw new AIPError('bad_request', `${folder} holds more than one ${what}.`, {
      hint: 'Name one with --whisper or --voice.',
    });
  throw new AIPError('bad_request', `${folder} holds no ${what}.`, {
    hint: `Whisper is a folder with ${WHISPER_FILES.join(', ')}. A voice is NAME.onnx and NAME.onnx.json.`,
  });
}

async function whisperFolder(given: string, setting: Setting): Promise<string> {
  if (existsSync(join(resolvePath(given), WEIGHTS))) return resolvePath(given);
  const name = /^(tiny|base|small|medium|large)[\w.-]*$/.test(given) ? `openai/whisper-${given}` : given;
  if (!/^\w[\w.-]*\/\w[\w.-]*$/.test(name)) {
    throw new AIPError(
      'bad_request',
      `--whisper must be tiny, base, small, a name such as ${DEFAULT_MODELS.whisper}, or a folder with ${WEIGHTS}.`,
    );
  }
  const folder = join(setting.settings.data, 'models', name);
  for (const file of WHISPER_FILES) await fetchModel(`${name}/resolve/main/${file}`, join(folder, file), name, setting);
  return folder;
}

async function piperFile(given: string, setting: Setting): Promise<string> {
  if (given.endsWith('.onnx')) return resolvePath(given);
  const [, locale, family, speaker, quality] = /^(([a-z]{2,3})_[A-Z]{2})-([\p{L}\p{N}_]+)-(\w+)$/u.exec(given) ?? [];
  if (!locale)
    throw new AIPError('bad_request', `--voice must be a name such as ${DEFAULT_MODELS.voice}, or an .onnx file.`);
  const file = join(setting.settings.data, 'models/piper', `${given}.onnx`);
  const path = `rhasspy/piper-voices/resolve/main/${family}/${locale}/${speaker}/${quality}/${given}.onnx`;
  for (const ending of ['.json', '']) await fetchModel(path + ending, file + ending, given, setting);
  return file;
}

/** Piper says a sentence, and Whisper listens to it. */
async function tryOut(installed: Installation, { settings, clock }: Setting) {
  const { listening, speaking } = modelsOf(installed, settings.speech);
  const around = { clock, log: createLog('silent') };
  const [piper, whisper] = [
    new ModelProcess<string, Sound>(speaking, around),
    new ModelProcess<Sound, string>(listening, around),
  ];
  const { signal } = new AbortController();
  try {
    await Promise.all([piper.warm(), whisper.warm()]);
    const began = clock.now();
    const sound = await piper.run(TRIAL, signal);
    const spoken = clock.now();
    const heard = await whisper.run({ rate: HEARING_RATE, samples: resample(sound, HEARING_RATE) }, signal);
    return { said: TRIAL, heard: heard.trim(), synthesisMs: spoken - began, recognitionMs: clock.now() - spoken };
  } catch (error) {
    throw error instanceof AIPError
      ? new AIPError('bad_request', error.message, { hint: 'The hub keeps the voice that it had.' })
      : error;
  } finally {
    await Promise.all([piper.stop(), whisper.stop()]);
  }
}
