// Callbacks through which a program that embeds the hub observes it. No hook receives a secret, a prompt or a reply.
import type { Stage } from '../../../protocol/invoke.ts';

/** A hook's return value is ignored. If the hook throws or rejects, the hub carries on. */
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
  /** `completed`, or the code of the error that ended the invocation. */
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
  /** Set on the span of a stage: the span of the stage's invocation. */
  parentSpan?: Span;
  /**
   * Set on the span of an invocation: the parent span that the caller sent, shaped like OpenTelemetry's `SpanContext`.
   */
  remoteParent?: SpanContext;
}

export interface SpanContext {
  traceId: string;
  spanId: string;
  traceFlags: number;
}

export interface Hooks<Span = unknown> {
  logging?: {
    /** Receives each log entry, which is then not written to stderr. */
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
    /** Receives errors that were reported to no caller, and errors thrown by other hooks. */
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
