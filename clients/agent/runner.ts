import type { Clock } from '../../protocol/clock.ts';
import { AIPError } from '../../protocol/errors.ts';
import type { HubFrame } from '../../protocol/frames.ts';
import { randomText } from '../../protocol/random.ts';
import type { DialInManifest } from '../../protocol/tasks.ts';
import { Backoff, isRetryable } from '../sdk/backoff.ts';
import { type Link, type SignInOptions, signIn } from '../sdk/link.ts';
import { ActiveTask } from './active-task.ts';
import type { Worker } from './worker.ts';

export type RunnerEvent =
  | { event: 'serving'; agent: string; approved: boolean }
  | { event: 'task'; id: string; prompt: string }
  | { event: 'offline' };

interface RunnerOptions extends SignInOptions {
  clock: Clock;
  agent: string;
  manifest: DialInManifest;
  worker: Worker;
  report(event: RunnerEvent): void;
}

/** Dials in to a hub and runs its tasks, one at a time. Work continues while the link is down. */
export class Runner {
  readonly #options: RunnerOptions;
  /** A random id for this process, by which the hub distinguishes a reconnection from a restart. */
  readonly #instance = randomText(16);
  readonly #tasks = new Map<string, ActiveTask>();
  #queue = Promise.resolve();
  #link?: Link;

  constructor(options: RunnerOptions) {
    this.#options = options;
  }

  /** Resolves when the signal aborts, and rejects on an error that a retry cannot fix. */
  async run(signal: AbortSignal): Promise<void> {
    const { clock, worker, report } = this.#options;
    const backoff = new Backoff(clock);
    signal.addEventListener('abort', () => this.#shutDown());
    try {
      for (let wasOnline = true; !signal.aborted; await backoff.wait(signal)) {
        const reason = await this.#serve(signal, () => {
          wasOnline = true;
          backoff.reset();
        }).catch((error: unknown) => error);
        if (signal.aborted) return;
        if (!isRetryable(reason)) throw reason;
        if (wasOnline) report({ event: 'offline' });
        wasOnline = false;
      }
    } finally {
      this.#shutDown();
      worker.stop();
    }
  }

  async #serve(signal: AbortSignal, onServing: () => void): Promise<void> {
    const { endpoint, platform, identity, agent, manifest } = this.#options;
    const link = await signIn({ endpoint, platform, identity }, { maxStreams: 0 });
    try {
      this.#link = link;
      link.send({ type: 'serve', agent, instance: this.#instance, manifest });
      while (!signal.aborted) {
        const frame = await link.next();
        if (frame.type === 'serving') onServing();
        this.#handleFrame(frame);
      }
    } finally {
      link.close();
    }
  }

  #handleFrame(frame: HubFrame): void {
    if (frame.type === 'error' && frame.id === undefined) throw AIPError.from(frame);
    if (frame.type === 'task') (this.#tasks.get(frame.id) ?? this.#accept(frame)).sync(frame);
    if (frame.type === 'task_end') this.#end(frame.id);
    if (frame.type !== 'serving') return;
    for (const id of this.#tasks.keys()) if (!frame.tasks.includes(id)) this.#end(id);
    this.#options.report({ event: 'serving', agent: frame.agent, approved: frame.approved });
  }

  #accept(task: HubFrame<'task'>): ActiveTask {
    const { worker, report } = this.#options;
    const activeTask = new ActiveTask(task, (frame) => this.#link?.send(frame));
    this.#tasks.set(task.id, activeTask);
    this.#queue = this.#queue.then(() => activeTask.run(worker));
    report({ event: 'task', id: task.id, prompt: task.prompt });
    return activeTask;
  }

  #end(id: string): void {
    this.#tasks.get(id)?.end();
    this.#tasks.delete(id);
  }

  /** Fails every task and closes the link, so that no caller waits for an answer that will not come. */
  #shutDown(): void {
    for (const activeTask of this.#tasks.values()) activeTask.fail('The agent was stopped while it was working.');
    this.#tasks.clear();
    this.#link?.close();
  }
}
