import { type ChildProcess, fork, type Serializable } from 'node:child_process';
import { once } from 'node:events';
import type { Clock } from '../../../protocol/clock.ts';
import { MINUTE_MS, SECOND_MS } from '../../../protocol/constants.ts';
import { AIPError } from '../../../protocol/errors.ts';
import type { Log } from '../telemetry/log.ts';

/** A model, and the program that runs it. */
export interface ModelSpec {
  /** Names the model in the log. */
  name: string;
  /** What the model is for, in messages to the owner. */
  purpose: string;
  /** The command that installs it. */
  setUpCommand: string;
  /** The module that the child process runs. It must call `serveModel`. */
  worker: URL;
  /** Passed to the worker as JSON. */
  config: object;
}

export type WorkerMessage<Result> = { result: Result } | { fault: string };

/** A child that takes this long to load its model, or to run one job, is considered hung and is killed. */
const HANG_TIMEOUT_MS = 5 * MINUTE_MS;

const modelFault = (message: string, hint?: string) => new AIPError('unavailable', message, { retry: false, hint });

/** Keeps a model loaded in a child process. If its native code crashes or hangs, only the child has to restart. */
export class ModelProcess<Job extends Serializable, Result> {
  readonly spec: ModelSpec;
  readonly #options: { clock: Clock; log: Log };
  #child?: ChildProcess;
  #ready?: Promise<ChildProcess>;
  #lastJob: Promise<unknown> = Promise.resolve();
  #restartMs = SECOND_MS;
  #cancelRestart = () => {};
  #stopped = false;

  constructor(spec: ModelSpec, options: { clock: Clock; log: Log }) {
    this.spec = spec;
    this.#options = options;
  }

  /**
   * Starts the child if necessary, and resolves once the model is loaded. A failed load is retried only on the next
   * use.
   */
  warm(): Promise<ChildProcess> {
    if (this.#ready) return this.#ready;
    this.#ready = this.#launch();
    this.#ready.catch((error: AIPError) => this.#stopped || this.#options.log.warn(error.message));
    return this.#ready;
  }

  /** Runs jobs one at a time. An aborted job is skipped if it has not started, and otherwise its result is dropped. */
  run(job: Job, signal: AbortSignal): Promise<Result> {
    const attempt = async () => {
      const child = await this.warm();
      signal.throwIfAborted();
      child.send(job, () => {});
      return this.#nextResult(child);
    };
    // Jobs have no side effects, so retry once after a crash. The user then does not have to repeat the request.
    const result = this.#lastJob
      .then(attempt)
      .catch((error: unknown) =>
        error instanceof ModelCrashError && !this.#stopped ? attempt() : Promise.reject(error),
      );
    this.#lastJob = result.catch(() => {});
    return new Promise((resolve, reject) => {
      const onAbort = () => reject(signal.reason);
      signal.addEventListener('abort', onAbort);
      result.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
    });
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#cancelRestart();
    if (this.#child?.kill('SIGKILL')) await once(this.#child, 'exit');
  }

  async #launch(): Promise<ChildProcess> {
    if (this.#stopped) throw modelFault(`${this.spec.name} is being replaced or stopped.`);
    const { clock, log } = this.#options;
    const child = fork(this.spec.worker, [JSON.stringify(this.spec.config)], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      execArgv: [],
      env: {},
    });
    let wasReady = false;
    const clearChild = () => {
      if (this.#child === child) this.#child = this.#ready = undefined;
    };
    this.#child = child;
    child.on('error', clearChild).on('exit', (code, signal) => {
      clearChild();
      if (!wasReady || this.#stopped) return;
      log.warn({ code, signal }, `${this.spec.name} has crashed, and is started again`);
      this.#cancelRestart();
      this.#cancelRestart = clock.after(this.#restartMs, () => this.warm());
      this.#restartMs = Math.min(2 * this.#restartMs, MINUTE_MS);
    });

    try {
      await this.#nextResult(child);
    } catch (error) {
      clearChild();
      child.kill('SIGKILL');
      throw error;
    }
    wasReady = true;
    log.info({ pid: child.pid }, `${this.spec.name} is ready`);
    return child;
  }

  #nextResult(child: ChildProcess): Promise<Result> {
    return new Promise((resolve, reject) => {
      const cancelTimeout = this.#options.clock.after(HANG_TIMEOUT_MS, () => child.kill('SIGKILL'));
      const { purpose, setUpCommand } = this.spec;
      function settle(message?: WorkerMessage<Result>): void {
        cancelTimeout();
        child.off('message', settle).off('exit', onChildLost).off('error', onChildLost);
        if (!message) reject(new ModelCrashError(purpose));
        else if ('result' in message) resolve(message.result);
        else
          reject(
            modelFault(
              `The local ${purpose} model failed: ${message.fault.split('\n')[0]?.replace(/\.$/, '')}.`,
              `Run \`${setUpCommand}\` on the hub's machine.`,
            ),
          );
      }
      const onChildLost = () => settle();
      child.on('message', settle).on('exit', onChildLost).on('error', onChildLost);
    });
  }
}

/** Returns `current` if it already runs `spec`. Otherwise stops it, and starts a new process if there is a `spec`. */
export function renewProcess<Job extends Serializable, Result>(
  current: ModelProcess<Job, Result> | undefined,
  spec: ModelSpec | undefined,
  options: { clock: Clock; log: Log },
): ModelProcess<Job, Result> | undefined {
  if (JSON.stringify(current?.spec) === JSON.stringify(spec)) return current;
  void current?.stop();
  const renewed = spec && new ModelProcess<Job, Result>(spec, options);
  void renewed?.warm();
  return renewed;
}

class ModelCrashError extends AIPError {
  constructor(purpose: string) {
    super('unavailable', `The local ${purpose} model has crashed.`, {
      retry: false,
      hint: 'The machine may be short of memory.',
    });
  }
}
