import type { Stage } from '../../../protocol/invoke.ts';
import { extended } from '../../../protocol/objects.ts';
import type { CheckpointClaims } from '../../../protocol/records/audit.ts';
import type { DelegationFailure, Hooks, InvocationStart, SpanContext, SpanStart } from './hooks.ts';
import type { Log, LogLevel } from './log.ts';
import { contextOf, traceparentOf } from './trace-context.ts';

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;

/** Where an invocation's time has gone so far. */
interface Timeline {
  startedAt: number;
  toJSON(): Stage[];
}

/** One invocation, as it is being watched. */
export interface Observation {
  /** For its agent. */
  traceparent?: string;
  /** @param errorCode Absent if the invocation has completed. */
  end(errorCode?: string): void;
}

/** Tells hooks what the hub does, and keeps whatever they do from the hub. */
export class Observer {
  /** What the hub logs to. A fault in it goes to the hooks as well. */
  readonly log: Log;
  readonly #hooks: Hooks[];
  readonly #fallback: Log;

  constructor(hooks: Hooks[], log: Log, leastLevel: LogLevel) {
    this.#hooks = hooks;
    this.#fallback = log;
    const least = leastLevel === 'silent' ? Infinity : LEVELS.indexOf(leastLevel);
    const at = (level: (typeof LEVELS)[number]) => (first: object | string, second?: string) => {
      const [fields, message = ''] = typeof first === 'string' ? [{}, first] : [first, second];
      if ('err' in fields) this.#report(fields.err, message);
      if (!this.#hooks.some(({ logging }) => logging?.onLog)) {
        if (typeof first === 'string') log[level](first);
        else log[level](first, second);
      } else if (LEVELS.indexOf(level) >= least) {
        this.#tell(({ logging }) => logging?.onLog?.({ level, message, fields: { ...fields } }));
      }
    };
    this.log = { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
  }

  add(hooks: Hooks): void {
    this.#hooks.push(hooks);
  }

  /** @param remoteParent The span that the caller has named. */
  begin(start: InvocationStart, stages: Timeline, remoteParent?: SpanContext): Observation {
    this.#tell(({ logging }) => logging?.onInvocationStart?.({ ...start }));

    const trace = this.#trace(start, { startTime: stages.startedAt, remoteParent });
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
        this.#tell(({ metrics }) => metrics?.onInvocationDuration?.(end));
        this.#tell(({ logging }) => logging?.onInvocationEnd?.(end));
      },
    };
  }

  delegationRefused(failure: DelegationFailure): void {
    this.#tell(({ metrics }) => metrics?.onDelegationDenied?.(failure));
    this.#tell(({ logging }) => logging?.onDelegationFailure?.(failure));
  }

  deviceRefused(code: string): void {
    this.#tell(({ metrics }) => metrics?.onDeviceRefused?.({ code }));
  }

  signed({ first, last, root }: CheckpointClaims): void {
    const checkpoint = { entryCount: last - first + 1, lastSequence: last, merkleRoot: root };
    this.#tell(({ metrics }) => metrics?.onCheckpointCreated?.(checkpoint));
    this.#tell(({ logging }) => logging?.onCheckpointCreated?.(checkpoint));
  }

  swept(durationMs: number): void {
    this.#tell(({ logging }) => logging?.onRetentionSweep?.({ durationMs }));
  }

  /** The spans of the stages are made at the end, from their times, so that tracing slows no stage down. */
  #trace(start: InvocationStart, origin: Pick<SpanStart<unknown>, 'startTime' | 'remoteParent'>) {
    const tracing = this.#hooks.find((hooks) => hooks.tracing)?.tracing;
    if (!tracing) return undefined;
    const given = Object.entries(start).filter(([, value]) => value !== undefined);
    const attributes = Object.fromEntries(given.map(([name, value]) => [`aip.${name.replace('Id', '_id')}`, value]));
    const parentSpan = this.#safely(() => tracing.startSpan({ spanName: 'aip.invoke', attributes, ...origin }));
    return {
      context: this.#safely(() => contextOf(parentSpan)),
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

  #tell(call: (hooks: Hooks) => unknown): void {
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
    if (!this.#report(error, 'a hook failed')) this.#fallback.warn({ err: error }, 'a hook failed');
  }

  /** Tells whether there is a hook for that. */
  #report(error: unknown, context: string): boolean {
    const hook = this.#hooks.find(({ diagnostics }) => diagnostics?.onBackgroundError)?.diagnostics;
    const onFault = (err: unknown) => this.#fallback.warn({ err }, 'the diagnostics hook failed');
    this.#safely(() => hook?.onBackgroundError?.({ error, context }), onFault);
    return hook !== undefined;
  }
}
