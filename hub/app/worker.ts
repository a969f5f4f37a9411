// The child process that holds one model. It is given its assignment as an argument, and then one job at a time.
import { constants, setPriority } from 'node:os';
import type { Sound } from '../../protocol/audio/pcm.ts';
import { messageOf } from '../../protocol/errors.ts';
import type { Assignment, Report } from '../base/inference/model-process.ts';
import { openRuntime } from '../base/inference/runtime.ts';
import { loadSentenceModel } from '../features/embeddings/sentence-model.ts';
import { loadPiper } from '../features/voice/local/piper.ts';
import { loadWhisper } from '../features/voice/local/whisper.ts';
import { HEARING_RATE } from '../features/voice/providers/provider.ts';

const report = (news: Report<unknown>) => process.send?.(news);
const reportFault = (error: unknown) => report({ fault: messageOf(error) });

async function serve<Job>(work: (job: Job) => Promise<unknown>, rehearsal: Job): Promise<void> {
  // The first run of a model is much slower than the rest.
  await work(rehearsal);
  process.on('message', (job: Job) => work(job).then((result) => report({ result }), reportFault));
  report({ result: 'ready' });
}

async function start(assignment: Assignment): Promise<void> {
  if ('embedder' in assignment) {
    // Most of its work is a backlog that nobody waits for.
    setPriority(constants.priority.PRIORITY_LOW);
    return serve(await loadSentenceModel(openRuntime(assignment.runtime, { threads: 1 }), assignment.embedder), [
      'Ready.',
    ]);
  }
  const runtime = openRuntime(assignment.runtime);
  if ('piper' in assignment) return serve(await loadPiper(runtime, assignment.piper, assignment.speaker), 'Ready.');
  const silence: Sound = { rate: HEARING_RATE, samples: new Int16Array(HEARING_RATE) };
  return serve(await loadWhisper(runtime, assignment.whisper, assignment.language), silence);
}

process.on('disconnect', () => process.exit());
// A terminal's Ctrl-C reaches the whole group, and it is for the hub to say when the work is over.
process.on('SIGINT', () => {});
start(JSON.parse(process.argv[2] ?? '')).catch(reportFault);
