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

export type Report<Result> = { result: Result } | { fault: string };

/** A child that takes this long to load, or over one job, has hung. */
const HUNG_MS = 5 * MINUTE_MS;

const modelFault = (message: string, hint?: string) => new AIPError('unavailable', message, { retry: false, hint });

/** A model in a child process, kept warm. Native code that crashes or hangs costs the hub only a restart of the child. */
export class ModelProcess<Job extends Serializable, Result> {
  readonly spec: ModelSpec;
  readonly #options: { clock: Clock; log: Log };
  #child?: ChildProcess;
  #ready?: Promise<ChildProcess>;
  #lastTurn: Promise<unknown> = Promise.resolve();
  #restartMs = SECOND_MS;
  #cancelRestart = () => {};
  #stopped = false;

  constructor(spec: ModelSpec, options: { clock: Clock; log: Log }) {
    this.spec = spec;
    this.#options = options;
  }

  /** Resolves once the model is loaded. One that cannot be is not tried again until it is next needed. */
  warm(): Promise<ChildProcess> {
    if (this.#ready) return this.#ready;
    this.#ready = this.#launch();
    this.#ready.catch((error: AIPError) => this.#stopped || this.#options.log.warn(error.message));
    return this.#ready;
  }

  /** Jobs take turns. One that is aborted is skipped if it has not begun, and otherwise its result is dropped. */
  run(job: Job, signal: AbortSignal): Promise<Result> {
    const attempt = async () => {
      const child = await this.warm();
      signal.throwIfAborted();
      child.send(job, () => {});
      return this.#reportOf(child);
    };
    // A job has no effects, so after a crash it gets one more try, and nobody has to say it again.
    const turn = this.#lastTurn
      .then(attempt)
      .catch((error: unknown) => (error instanceof Crash && !this.#stopped ? attempt() : Promise.reject(error)));
    this.#lastTurn = turn.catch(() => {});
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(signal.reason);
      signal.addEventListener('abort', giveUp);
      turn.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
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
    const forget = () => {
      if (this.#child === child) this.#child = this.#ready = undefined;
    };
    this.#child = child;
    child.on('error', forget).on('exit', (code, signal) => {
      forget();
      if (!wasReady || this.#stopped) return;
      log.warn({ code, signal }, `${this.spec.name} has crashed, and is started again`);
      this.#cancelRestart();
      this.#cancelRestart = clock.after(this.#restartMs, () => this.warm());
      this.#restartMs = Math.min(2 * this.#restartMs, MINUTE_MS);
    });

    try {
      await this.#reportOf(child);
    } catch (error) {
      forget();
      child.kill('SIGKILL');
      throw error;
    }
    wasReady = true;
    log.info({ pid: child.pid }, `${this.spec.name} is ready`);
    return child;
  }

  #reportOf(child: ChildProcess): Promise<Result> {
    return new Promise((resolve, reject) => {
      const stopWatching = this.#options.clock.after(HUNG_MS, () => child.kill('SIGKILL'));
      const { purpose, setUpCommand } = this.spec;
      function take(report?: Report<Result>): void {
        stopWatching();
        child.off('message', take).off('exit', lose).off('error', lose);
        if (!report) reject(new Crash(purpose));
        else if ('result' in report) resolve(report.result);
        else
          reject(
            modelFault(
              `The local ${purpose} model failed: ${report.fault.split('\n')[0]?.replace(/\.$/, '')}.`,
              `Run \`${setUpCommand}\` on the hub's machine.`,
            ),
          );
      }
      const lose = () => take();
      child.on('message', take).on('exit', lose).on('error', lose);
    });
  }
}

/** Returns a warm process for `spec`: the current one if it runs that very model, or else a new one in its place. */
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

class Crash extends AIPError {
  constructor(purpose: string) {
    super('unavailable', `The local ${purpose} model has crashed.`, {
      retry: false,
      hint: 'The machine may be short of memory.',
    });
  }
}
