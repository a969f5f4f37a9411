import type { Stage } from '../../../protocol/invoke.ts';
import { extended } from '../../../protocol/objects.ts';
import type { CheckpointClaims } from '../../../protocol/records/audit.ts';
import type { DelegationFailure, Hooks, InvocationStart, SpanContext, SpanStart } from './hooks.ts';
import type { Log, LogLevel } from './log.ts';
import { spanContextOf, traceparentOf } from './trace-context.ts';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

/** The timings of an invocation's stages so far. */
interface Timeline {
  startedAt: number;
  toJSON(): Stage[];
}

/** A handle for reporting on one running invocation. */
export interface Observation {
  /** The W3C `traceparent` to pass to the invocation's agent. */
  traceparent?: string;
  /** @param errorCode Absent if the invocation has completed. */
  end(errorCode?: string): void;
}

/** Reports the hub's activity to the hooks, and isolates the hub from errors that they throw. */
export class Observer {
  /** The hub's logger. An entry with an `err` field also goes to the `onBackgroundError` hook. */
  readonly log: Log;
  readonly #hooks: Hooks[];
  readonly #fallback: Log;

  constructor(hooks: Hooks[], log: Log, minLogLevel: LogLevel) {
    this.#hooks = hooks;
    this.#fallback = log;
    const minLevel = minLogLevel === 'silent' ? Infinity : LEVELS.indexOf(minLogLevel);
    const loggerFor = (level: (typeof LEVELS)[number]) => (first: object | string, second?: string) => {
      const [fields, message = ''] = typeof first === 'string' ? [{}, first] : [first, second];
      if ('err' in fields) this.#reportError(fields.err, message);
      if (!this.#hooks.some(({ logging }) => logging?.onLog)) {
        if (typeof first === 'string') log[level](first);
        else log[level](first, second);
      } else if (LEVELS.indexOf(level) >= minLevel) {
        this.#callHooks(({ logging }) => logging?.onLog?.({ level, message, fields: { ...fields } }));
      }
    };
    this.log = {
      debug: loggerFor('debug'),
      info: loggerFor('info'),
      warn: loggerFor('warn'),
      error: loggerFor('error'),
    };
  }

  add(hooks: Hooks): void {
    this.#hooks.push(hooks);
  }

  /** Reports the start of an invocation. `remoteParent` is the parent span that the caller sent. */
  invocationStarted(start: InvocationStart, stages: Timeline, remoteParent?: SpanContext): Observation {
    this.#callHooks(({ logging }) => logging?.onInvocationStart?.({ ...start }));

    const trace = this.#startTrace(start, { startTime: stages.startedAt, remoteParent });
    const context = trace?.context ?? remoteParent;
    return {
      traceparent: context && traceparentOf(context),
      end: (errorCode) => {
        const all = stages.toJSON();
        const durationMs = Math.max(...all.map(({ startMs, ms }) => startMs + ms));
        trace?.end(all, durationMs, errorCode);
        const end = extended(start, {
          success: !errorCode,
          outcome: errorCode ?? 'completed',
          durationMs,
          stages: all,
        });
        this.#callHooks(({ metrics }) => metrics?.onInvocationDuration?.(end));
        this.#callHooks(({ logging }) => logging?.onInvocationEnd?.(end));
      },
    };
  }

  delegationRefused(failure: DelegationFailure): void {
    this.#callHooks(({ metrics }) => metrics?.onDelegationDenied?.(failure));
    this.#callHooks(({ logging }) => logging?.onDelegationFailure?.(failure));
  }

  deviceRefused(code: string): void {
    this.#callHooks(({ metrics }) => metrics?.onDeviceRefused?.({ code }));
  }

  checkpointSigned({ first, last, root }: CheckpointClaims): void {
    const checkpoint = { entryCount: last - first + 1, lastSequence: last, merkleRoot: root };
    this.#callHooks(({ metrics }) => metrics?.onCheckpointCreated?.(checkpoint));
    this.#callHooks(({ logging }) => logging?.onCheckpointCreated?.(checkpoint));
  }

  sweepFinished(durationMs: number): void {
    this.#callHooks(({ logging }) => logging?.onRetentionSweep?.({ durationMs }));
  }

  /**
   * Starts the invocation's span. Stage spans are created at the end from recorded times, so tracing slows no stage.
   */
  #startTrace(start: InvocationStart, origin: Pick<SpanStart<unknown>, 'startTime' | 'remoteParent'>) {
    const tracing = this.#hooks.find((hooks) => hooks.tracing)?.tracing;
    if (!tracing) return undefined;
    const fieldEntries = Object.entries(start).filter(([, value]) => value !== undefined);
    const attributes = Object.fromEntries(
      fieldEntries.map(([name, value]) => [`aip.${name.replace('Id', '_id')}`, value]),
    );
    const parentSpan = this.#safely(() => tracing.startSpan({ spanName: 'aip.invoke', attributes, ...origin }));
    return {
      context: this.#safely(() => spanContextOf(parentSpan)),
      end: (stages: Stage[], durationMs: number, errorCode?: string) => {
        for (const { name, label, startMs, ms } of stages) {
          const startTime = origin.startTime + startMs;
          const stage = { spanName: `aip.${name}`, attributes: { ...(label && { 'aip.tool': label }) }, startTime };
          const span = this.#safely(() => tracing.startSpan({ ...stage, parentSpan }));
          this.#safely(() => tracing.endSpan({ span, endTime: startTime + ms }));
        }
        this.#safely(() => tracing.endSpan({ span: parentSpan, endTime: origin.startTime + durationMs, errorCode }));
      },
    };
  }

  #callHooks(call: (hooks: Hooks) => unknown): void {
    for (const hooks of this.#hooks) this.#safely(() => call(hooks));
  }

  #safely<Result>(call: () => Result, onFault = (error: unknown) => this.#hookFailed(error)): Result | undefined {
    try {
      const result = call();
      if (result instanceof Promise) result.catch(onFault);
      return result;
    } catch (error) {
      onFault(error);
      return undefined;
    }
  }

  #hookFailed(error: unknown): void {
    if (!this.#reportError(error, 'a hook failed')) this.#fallback.warn({ err: error }, 'a hook failed');
  }

  /** Passes an error to the `onBackgroundError` hook. Returns false if there is no such hook. */
  #reportError(error: unknown, context: string): boolean {
    const hook = this.#hooks.find(({ diagnostics }) => diagnostics?.onBackgroundError)?.diagnostics;
    const onFault = (err: unknown) => this.#fallback.warn({ err }, 'the diagnostics hook failed');
    this.#safely(() => hook?.onBackgroundError?.({ error, context }), onFault);
    return hook !== undefined;
  }
}
