import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { SECOND_MS } from '../../protocol/constants.ts';
import { messageOf, systemCodeOf } from '../../protocol/errors.ts';
import type { QuestionOption } from '../../protocol/records/messages.ts';
import type { Task, TaskEvent } from '../../protocol/tasks.ts';
import { trackLastLine } from '../stderr-tail.ts';

/** Runs the jobs of a dial-in agent. */
export interface Worker {
  /** Resolves when the answer is complete. A worker is given one job at a time. */
  work(job: Job): Promise<void>;
  stop(): void;
}

export interface Job extends Pick<Task, 'prompt' | 'session' | 'context' | 'traceId' | 'traceparent'> {
  id: string;
  signal: AbortSignal;
  emit(event: Exclude<TaskEvent, { type: 'question' | 'complete' | 'error' }>): void;
  /** Asks the person a question. Resolves with the chosen option's id, or `undefined` if nobody answers. */
  ask(text: string, options: QuestionOption[]): Promise<string | undefined>;
}

export interface Program {
  command: string;
  args: string[];
  env: Record<string, string>;
}

const KILL_AFTER_MS = 3 * SECOND_MS;
const QUOTED_CHARS = 300;

/** The environment variables that every program inherits. Any other, such as a key, must be named with `--env`. */
const INHERITED_VARIABLES =
  /^(PATH|HOME|USER|LOGNAME|SHELL|TERM|TMPDIR|TZ|LANG|LC_\w+|PATHEXT|SYSTEMROOT|USERPROFILE|(LOCAL)?APPDATA|TE?MP)$/i;

export function cleanEnvironment(env: NodeJS.ProcessEnv, passed: string[]): Record<string, string> {
  const isAllowed = (name: string) => INHERITED_VARIABLES.test(name) || passed.includes(name);
  return Object.fromEntries(
    Object.entries(env).flatMap(([name, value]) => (value !== undefined && isAllowed(name) ? [[name, value]] : [])),
  );
}

export interface LaunchedProgram {
  child: ChildProcessByStdio<Writable, Readable, Readable>;
  /** Resolves when the program has exited, with an error message if it failed. */
  ended: Promise<string | undefined>;
  /** Terminates the program and its process group. */
  kill(): void;
}

/** Starts a program with no shell, in a process group of its own. Its stderr goes to ours. */
export function launch({ command, args, env }: Program): LaunchedProgram {
  const hasGroups = process.platform !== 'win32';
  const child = spawn(command, args, { env, stdio: 'pipe', detached: hasGroups });
  child.stderr.setEncoding('utf8').on('data', (text: string) => process.stderr.write(text));
  const lastStderrLine = trackLastLine(child.stderr, QUOTED_CHARS);
  // A program may exit without reading its input.
  child.stdin.on('error', () => {});

  let hasExited = false;
  function signal(name: NodeJS.Signals): void {
    try {
      if (child.pid && !hasExited) process.kill(hasGroups ? -child.pid : child.pid, name);
    } catch {
      // The process has just exited.
    }
  }
  const killNow = () => signal('SIGKILL');
  process.on('exit', killNow);

  const ended = once(child, 'close')
    .then(([code, signal]) => {
      const reason = lastStderrLine();
      return code === 0
        ? undefined
        : `${command} ${signal ? `was ended by ${signal}` : `exited with ${code}`}${reason ? `: ${reason}` : '.'}`;
    })
    .catch(
      (error: unknown) =>
        `Cannot run ${command}: ${systemCodeOf(error) === 'ENOENT' ? 'it was not found' : messageOf(error)}.`,
    )
    .finally(() => {
      hasExited = true;
      process.off('exit', killNow);
    });

  function kill(): void {
    signal('SIGTERM');
    setTimeout(killNow, KILL_AFTER_MS).unref();
  }
  return { child, ended, kill };
}

/** Formats the context blocks, followed by the prompt, as plain text. */
export function withContext(prompt: string, context: Task['context']): string {
  if (context.length === 0) return prompt;
  return ['Earlier in this conversation:', ...context.map(({ text }) => text), 'The request:', prompt].join('\n\n');
}
