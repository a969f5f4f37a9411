import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Sound } from '../../../protocol/audio/pcm.ts';
import type { Clock } from '../../../protocol/clock.ts';
import { AIPError } from '../../../protocol/errors.ts';
import { readModelFile } from '../../base/inference/model-file.ts';
import { ModelProcess } from '../../base/inference/model-process.ts';
import type { SpeechSettings } from '../../base/settings/speech.ts';
import { resolvePath } from '../../base/settings/text-file.ts';
import { createLog } from '../../base/telemetry/log.ts';
import { resample } from '../../features/voice/audio/resampler.ts';
import { type Installation, readInstallation, writeInstallation } from '../../features/voice/local/installation.ts';
import { modelSpecsOf } from '../../features/voice/local/local-voice.ts';
import { voiceDescription } from '../../features/voice/local/piper.ts';
import { RECOGNITION_RATE } from '../../features/voice/providers/provider.ts';
import { type DownloadContext, downloadModelFile, type SetupOptions } from './models.ts';
import { installRuntime } from './packages.ts';

export const DEFAULT_MODELS = { whisper: 'openai/whisper-base', voice: 'en_US-ljspeech-medium' };
const WEIGHTS = 'model.safetensors';
const WHISPER_FILES = ['config.json', 'generation_config.json', 'vocab.json', WEIGHTS];
const TEST_SENTENCE = 'The hub can hear and speak.';

export interface VoiceChoice {
  whisper?: string;
  voice?: string;
  /** A folder that holds both models. */
  from?: string;
}

/** Installs the speech models and their runtime, and tests them. The hub switches to them only if the test passes. */
export async function setUpVoice({ from, ...named }: VoiceChoice, { settings, env, clock, print }: SetupOptions) {
  const { data } = settings;
  const previous = readUsableInstallation(data);
  const wanted = {
    whisper:
      named.whisper ??
      (from ? dirname(findSingleFile(from, /^model\.safetensors$/, 'Whisper model')) : previous?.whisper),
    voice:
      named.voice ??
      (from ? findSingleFile(from, /\.onnx\.json$/, 'Piper voice').replace(/\.json$/, '') : previous?.piper),
  };
  const whisper = await resolveWhisperFolder(wanted.whisper ?? DEFAULT_MODELS.whisper, data, { env, clock });
  const piper = await resolvePiperFile(wanted.voice ?? DEFAULT_MODELS.voice, data, { env, clock });
  const [language = 'en'] = readModelFile(`${piper}.json`, voiceDescription)
    .espeak.voice.replace('cmn', 'zh')
    .replace(/^nb/, 'no')
    .split('-');

  const installed = { runtime: join(data, 'runtime'), whisper, piper, language };
  installRuntime(installed.runtime, 'voice', print);
  print('Trying them out.');
  const testResult = await runSelfTest(installed, settings.speech, clock);
  writeInstallation(data, installed);
  return { ...installed, ...testResult };
}

/** Returns the previous installation, whose models stay the default, unless it is damaged or its files are gone. */
function readUsableInstallation(data: string): Installation | undefined {
  try {
    const previous = readInstallation(data);
    return previous && existsSync(join(previous.whisper, WEIGHTS)) && existsSync(previous.piper) ? previous : undefined;
  } catch {
    return undefined;
  }
}

function findSingleFile(folderPath: string, pattern: RegExp, description: string): string {
  const folder = resolvePath(folderPath);
  if (!existsSync(join(folder, '.', '/'))) throw new AIPError('bad_request', `There is no folder ${folder}.`);
  const found = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => pattern.test(basename(path)) && !basename(path).startsWith('._'),
  );
  const [only] = found;
  if (only && found.length === 1) return join(folder, only);
  if (only)
    throw new AIPError('bad_request', `${folder} holds more than one ${description}.`, {
      hint: 'Name one with --whisper or --voice.',
    });
  throw new AIPError('bad_request', `${folder} holds no ${description}.`, {
    hint: `Whisper is a folder with ${WHISPER_FILES.join(', ')}. A voice is NAME.onnx and NAME.onnx.json.`,
  });
}

async function resolveWhisperFolder(nameOrPath: string, data: string, context: DownloadContext): Promise<string> {
  if (existsSync(join(resolvePath(nameOrPath), WEIGHTS))) return resolvePath(nameOrPath);
  const name = /^(tiny|base|small|medium|large)[\w.-]*$/.test(nameOrPath) ? `openai/whisper-${nameOrPath}` : nameOrPath;
  if (!/^\w[\w.-]*\/\w[\w.-]*$/.test(name)) {
    throw new AIPError(
      'bad_request',
      `--whisper must be tiny, base, small, a name such as ${DEFAULT_MODELS.whisper}, or a folder with ${WEIGHTS}.`,
    );
  }
  const folder = join(data, 'models', name);
  for (const file of WHISPER_FILES)
    await downloadModelFile(`${name}/resolve/main/${file}`, join(folder, file), name, context);
  return folder;
}

async function resolvePiperFile(nameOrPath: string, data: string, context: DownloadContext): Promise<string> {
  if (nameOrPath.endsWith('.onnx')) return resolvePath(nameOrPath);
  const [, locale, family, speaker, quality] =
    /^(([a-z]{2,3})_[A-Z]{2})-([\p{L}\p{N}_]+)-(\w+)$/u.exec(nameOrPath) ?? [];
  if (!locale)
    throw new AIPError('bad_request', `--voice must be a name such as ${DEFAULT_MODELS.voice}, or an .onnx file.`);
  const file = join(data, 'models/piper', `${nameOrPath}.onnx`);
  const path = `rhasspy/piper-voices/resolve/main/${family}/${locale}/${speaker}/${quality}/${nameOrPath}.onnx`;
  for (const suffix of ['.json', '']) await downloadModelFile(path + suffix, file + suffix, nameOrPath, context);
  return file;
}

/** Synthesises a sentence with Piper, and transcribes the audio with Whisper. */
async function runSelfTest(installed: Installation, speech: SpeechSettings, clock: Clock) {
  const { listening, speaking } = modelSpecsOf(installed, speech);
  const processOptions = { clock, log: createLog('silent') };
  const [piper, whisper] = [
    new ModelProcess<string, Sound>(speaking, processOptions),
    new ModelProcess<Sound, string>(listening, processOptions),
  ];
  const { signal } = new AbortController();
  try {
    await Promise.all([piper.warm(), whisper.warm()]);
    const startedAt = clock.now();
    const sound = await piper.run(TEST_SENTENCE, signal);
    const synthesizedAt = clock.now();
    const heard = await whisper.run({ rate: RECOGNITION_RATE, samples: resample(sound, RECOGNITION_RATE) }, signal);
    return {
      said: TEST_SENTENCE,
      heard: heard.trim(),
      synthesisMs: synthesizedAt - startedAt,
      recognitionMs: clock.now() - synthesizedAt,
    };
  } catch (error) {
    throw error instanceof AIPError
      ? new AIPError('bad_request', error.message, { hint: 'The hub keeps the voice that it had.' })
      : error;
  } finally {
    await Promise.all([piper.stop(), whisper.stop()]);
  }
}
