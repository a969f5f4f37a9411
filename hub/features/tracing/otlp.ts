// Exports spans to an OpenTelemetry collector, as OTLP over HTTP in JSON.
import { SECOND_MS } from '../../../protocol/constants.ts';
import { messageOf } from '../../../protocol/errors.ts';
import { PRODUCT } from '../../../protocol/product.ts';
import { HttpClient, type HttpClientOptions } from '../../base/http-client/http-client.ts';
import type { SpanContext, SpanStart } from '../../base/telemetry/hooks.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { randomHex, SAMPLED } from '../../base/telemetry/trace-context.ts';

const BATCH_MS = 2 * SECOND_MS;
const TIMEOUT_MS = 5 * SECOND_MS;
/** Further spans are dropped, so that an unreachable collector cannot fill the hub's memory. */
const MAX_QUEUED = 4096;
const [INTERNAL, SERVER] = [1, 2];
const STATUS_ERROR = 2;

interface Span extends Omit<SpanStart<Span>, 'parentSpan' | 'remoteParent'> {
  parentSpanId?: string;
  kind: number;
  spanContext(): SpanContext;
}

const nanoseconds = (ms: number) => `${Math.round(ms * 1000)}000`;
const toKeyValues = (attributes: Record<string, string>) =>
  Object.entries(attributes).map(([key, stringValue]) => ({ key, value: { stringValue } }));

export class OtlpExporter {
  readonly #options: HttpClientOptions & { log: Log };
  readonly #client: HttpClient;
  #queued: object[] = [];
  #cancelFlush?: () => void;
  #lastError?: string;

  constructor(collector: { url: string; apiKeyEnv?: string }, options: HttpClientOptions & { log: Log }) {
    this.#options = options;
    this.#client = new HttpClient(collector, options);
  }

  startSpan({ parentSpan, remoteParent, ...span }: SpanStart<Span>): Span {
    const parent = parentSpan?.spanContext() ?? remoteParent;
    const context = { traceId: randomHex(32), traceFlags: SAMPLED, ...parent, spanId: randomHex(16) };
    return { ...span, parentSpanId: parent?.spanId, kind: parentSpan ? INTERNAL : SERVER, spanContext: () => context };
  }

  endSpan({ span, endTime, errorCode }: { span: Span; endTime: number; errorCode?: string }): void {
    const { spanName: name, attributes, startTime, parentSpanId, kind } = span;
    const { traceId, spanId, traceFlags } = span.spanContext();
    if (traceFlags !== SAMPLED || this.#queued.length === MAX_QUEUED) return;
    const times = { startTimeUnixNano: nanoseconds(startTime), endTimeUnixNano: nanoseconds(endTime) };
    const status = errorCode && { code: STATUS_ERROR, message: errorCode };
    this.#queued.push({
      traceId,
      spanId,
      parentSpanId,
      name,
      kind,
      ...times,
      attributes: toKeyValues(attributes),
      status,
    });
    this.#cancelFlush ??= this.#options.clock.after(BATCH_MS, () => void this.flush());
  }

  async flush(): Promise<void> {
    const spans = this.#queued.splice(0);
    this.#cancelFlush?.();
    this.#cancelFlush = undefined;
    if (spans.length === 0) return;
    const resource = { attributes: toKeyValues({ 'service.name': PRODUCT.name, 'service.version': PRODUCT.version }) };
    const body = { resourceSpans: [{ resource, scopeSpans: [{ scope: { name: PRODUCT.name }, spans }] }] };
    try {
      await (await this.#client.post('/v1/traces', body, AbortSignal.timeout(TIMEOUT_MS))).body?.cancel();
      this.#lastError = undefined;
    } catch (error) {
      if (this.#lastError !== messageOf(error)) this.#options.log.warn(`spans were lost: ${messageOf(error)}`);
      this.#lastError = messageOf(error);
    }
  }
}
