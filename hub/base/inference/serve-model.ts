// The child's side of a `ModelProcess`. It holds one model, and takes one job at a time.

import { messageOf } from '../../../protocol/errors.ts';
import type { WorkerMessage } from './model-process.ts';

interface LoadedModel<Job> {
  run(job: Job): Promise<unknown>;
  /** Run once before the first real job, because a model's first run is much slower than the rest. */
  warmUpJob: Job;
}

const send = (message: WorkerMessage<unknown>) => process.send?.(message);
const sendFault = (error: unknown) => send({ fault: messageOf(error) });

/** The `config` of the `ModelSpec` that this process was started for. */
export const modelConfig = <Config>(): Config => JSON.parse(process.argv[2] ?? '');

export function serveModel<Job>(load: () => Promise<LoadedModel<Job>>): void {
  process.on('disconnect', () => process.exit());
  // A terminal's Ctrl-C reaches the whole process group, but the hub decides when this child stops.
  process.on('SIGINT', () => {});
  async function serve(): Promise<void> {
    const { run, warmUpJob } = await load();
    await run(warmUpJob);
    process.on('message', (job: Job) => run(job).then((result) => send({ result }), sendFault));
    send({ result: 'ready' });
  }
  serve().catch(sendFault);
}
