// What a program that embeds the hub can be told. No hook is given a secret, a prompt or a reply.
import type { Stage } from '../../../protocol/invoke.ts';

/** What it returns is ignored. If it throws or rejects, the hub carries on. */
type Hook<Info> = (info: Info) => unknown;

export interface InvocationStart {
  invocationId: string;
  agent: string;
  caller: string;
  session?: string;
  traceId?: string;
}

export interface InvocationEnd extends InvocationStart {
  success: boolean;
  /** `completed`, or the code of its error. */
  outcome: string;
  durationMs: number;
  stages: Stage[];
}

export interface DelegationFailure {
  from: string;
  to: string;
  reason: string;
}

export interface CheckpointCreated {
  entryCount: number;
  lastSequence: number;
  merkleRoot: string;
}

export interface SpanStart<Span> {
  spanName: string;
  attributes: Record<string, string>;
  /** In Unix milliseconds, and in the past. */
  startTime: number;
  /** Of a stage: the span of its invocation. */
  parentSpan?: Span;
  /** Of an invocation: the span that its caller has named. It has the shape of OpenTelemetry's `SpanContext`. */
  remoteParent?: SpanContext;
}

export interface SpanContext {
  traceId: string;
  spanId: string;
  traceFlags: number;
}

export interface Hooks<Span = unknown> {
  logging?: {
    /** Gets each line of the log, in place of stderr. */
    onLog?: Hook<{ level: 'debug' | 'info' | 'warn' | 'error'; message: string; fields: object }>;
    onInvocationStart?: Hook<InvocationStart>;
    onInvocationEnd?: Hook<InvocationEnd>;
    onDelegationFailure?: Hook<DelegationFailure>;
    onCheckpointCreated?: Hook<CheckpointCreated>;
    onRetentionSweep?: Hook<{ durationMs: number }>;
  };
  metrics?: {
    onInvocationDuration?: Hook<InvocationEnd>;
    onDelegationDenied?: Hook<DelegationFailure>;
    onDeviceRefused?: Hook<{ code: string }>;
    onCheckpointCreated?: Hook<CheckpointCreated>;
  };
  tracing?: {
    /** If the span has a `spanContext()`, as OpenTelemetry's do, agents get that as their `traceparent`. */
    startSpan(info: SpanStart<Span>): Span;
    endSpan(info: { span: Span; endTime: number; errorCode?: string }): unknown;
  };
  diagnostics?: {
    /** A fault that no caller was told of, or that of another hook. */
    onBackgroundError?: Hook<{ error: unknown; context: string }>;
  };
}

export interface Health {
  /** An unhealthy hub refuses presses, as it cannot store them. */
  status: 'healthy' | 'unhealthy';
  storage: { type: 'sqlite' | 'postgres'; connected: boolean; fault?: string };
  checkpoint: { lastSequence: number | null; lastCreatedAt: string | null };
  retention: { lastSweepAt: string | null };
  replicas?: number;
}
