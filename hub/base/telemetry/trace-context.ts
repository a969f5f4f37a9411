// W3C Trace Context.
import { hash, randomBytes } from 'node:crypto';
import type { InvokeRequest } from '../../../protocol/invoke.ts';
import type { SpanContext } from './hooks.ts';

const TRACEPARENT = /^(?!ff)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})(?:-|$)/;
const TRACE_ID = /^(?!0{32})[\da-f]{32}$/;
export const SAMPLED = 1;

export const randomHex = (digits: number) => randomBytes(digits / 2).toString('hex');

export const traceparentOf = ({ traceId, spanId, traceFlags }: SpanContext) =>
  `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}`;

/**
 * Returns the parent span that a request names. A malformed `traceparent` is ignored. A `traceId` that is not in W3C
 * format is hashed, so the same id always maps to the same trace.
 */
export function remoteParentOf({ traceparent = '', traceId: requestedId }: InvokeRequest): SpanContext | undefined {
  const [, traceId, spanId = '', flags = ''] = TRACEPARENT.exec(traceparent) ?? [];
  if (traceId) return { traceId, spanId, traceFlags: Number.parseInt(flags, 16) & SAMPLED };
  if (requestedId === undefined) return undefined;
  return {
    traceId: TRACE_ID.test(requestedId) ? requestedId : hash('sha256', requestedId).slice(0, 32),
    spanId: randomHex(16),
    traceFlags: SAMPLED,
  };
}

export function spanContextOf(span: unknown): SpanContext | undefined {
  const spanContext = typeof span === 'object' && span !== null && 'spanContext' in span && span.spanContext;
  const context: SpanContext | undefined = typeof spanContext === 'function' ? spanContext.call(span) : undefined;
  return context && TRACEPARENT.test(traceparentOf(context)) ? context : undefined;
}
