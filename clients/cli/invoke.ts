import type { Command } from 'commander';
import { AIPError } from '../../protocol/errors.ts';
import { randomText } from '../../protocol/random.ts';
import { readAudioFile } from '../audio/files.ts';
import { AIPHub } from '../sdk/node.ts';
import type { SpokenInput } from '../sdk/recording.ts';
import { EXIT } from './exit.ts';
import { textFrom } from './input.ts';
import { interruptSignal } from './interrupt.ts';
import { stripControls } from './output.ts';
import { ReplySpeaker } from './reply-speaker.ts';
import { invokeAndPrint, type RequestFlags, withRequestFlags } from './request.ts';
import { type Flags, optionsFor, targetOf, withTargetFlags } from './target.ts';

type InvokeFlags = Flags<RequestFlags & { audio?: string; speak?: boolean; out?: string }>;

const EXAMPLES = `
Examples:
  aip invoke "What's on my todo list?"
  aip invoke --session sess_work --agent llama "Where did we get to?"
  git diff | aip invoke --agent llama "Review this:" -
  aip invoke --audio question.wav --out answer.wav`;

export function define(invoke: Command): void {
  withRequestFlags(invoke)
    .description('Asks an agent one thing and prints the reply. Ctrl-C cancels the request.')
    .argument('[prompt...]', 'what to ask; "-", or none, reads standard input')
    .option('--id <id>', 'your own id for the request: asking again with it gives the same reply and runs nothing')
    .option('--audio <file>', 'a recording in place of the prompt: WAV, or with ffmpeg most formats')
    .option('--speak', 'play the reply aloud')
    .option('--out <file>', 'save the spoken reply as WAV')
    .addHelpText('after', EXAMPLES);
  withTargetFlags(invoke).action(run);
}

async function run(words: string[], { id = randomText(20), ...flags }: InvokeFlags): Promise<void> {
  const options = optionsFor(targetOf(flags));
  const input = await readPromptInput(words, flags);
  const speaker = flags.speak || flags.out !== undefined ? new ReplySpeaker(id, flags) : undefined;
  const hub = new AIPHub({ ...options, speaker });
  try {
    await hub.connect();
    const signal = interruptSignal();
    signal.addEventListener('abort', () => speaker?.stop());
    const { hint } = await invokeAndPrint(
      hub,
      { ...input, voiceResponse: speaker && true },
      { ...flags, id },
      { signal },
    );
    const wasSpoken = await speaker?.finish();
    if (speaker && !signal.aborted && (hint || !wasSpoken)) {
      console.error(stripControls(hint ?? 'The reply has nothing to speak.'));
      if (flags.out !== undefined) process.exitCode = EXIT.failed;
    }
  } finally {
    speaker?.stop();
    hub.close();
  }
}

async function readPromptInput(
  words: string[],
  { audio }: InvokeFlags,
): Promise<{ prompt?: string; listen?: SpokenInput }> {
  if (audio === undefined) return { prompt: await textFrom(words, 'a prompt') };
  if (words.length > 0) throw new AIPError('bad_request', 'Give a prompt or --audio, not both.');
  const { rate, samples } = await readAudioFile(audio);
  return { listen: { rate, audio: samples } };
}
