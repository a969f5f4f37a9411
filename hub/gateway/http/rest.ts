import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { type Clock, every } from '../../../protocol/clock.ts';
import { coerce } from '../../../protocol/coerce.ts';
import { LIMITS, SECOND_MS } from '../../../protocol/constants.ts';
import type { Parts } from '../../app/parts.ts';
import { toPublicError } from '../../base/telemetry/faults.ts';
import type { HttpProofs } from '../../core/access/dpop.ts';
import type { Caller } from '../../core/access/grants.ts';
import type { Stream } from '../../core/deliveries/stream.ts';
import { resultOf } from '../../core/invocations/records.ts';
import type { Operation } from '../operations/operation.ts';
import { isInvoking } from '../operations/operation.ts';
import { OPERATIONS } from '../operations/table.ts';
import { authenticate } from './credentials.ts';
import { type Exchange, errorResponse, type HttpEnv, readBody, readJsonBody } from './exchange.ts';

/** Keeps proxies from closing the stream of an agent that is thinking. */
const KEEP_ALIVE_MS = 15 * SECOND_MS;

export interface RestParts extends Parts {
  proofs: HttpProofs;
}

/** Serves each operation at its route. */
export function restRoutes(parts: RestParts): Hono<HttpEnv> {
  const app = new Hono<HttpEnv>();
  for (const operation of OPERATIONS) app.on(operation.method, operation.path, (c) => serve(c, operation, parts));
  return app;
}

export async function serve(c: Exchange, operation: Operation, parts: RestParts): Promise<Response> {
  const caller = await authenticate(c, parts);
  const input = await inputOf(c, operation);
  const outcome = await operation
    .perform(input, { ...parts, caller, onLink: false })
    .finally(() => showStanding(c, caller, parts));
  const meta = { requestId: c.var.requestId };
  if ('data' in outcome) {
    return c.json({ data: outcome.data, meta: { ...meta, ...outcome.meta } }, operation.creates ? 201 : 200);
  }
  if (input.stream ?? c.req.header('accept') === 'text/event-stream') return sendEvents(c, outcome.reply, parts.clock);
  return resultOf(outcome.reply).then(
    (data) => c.json({ data, meta }),
    (error: unknown) => errorResponse(c, toPublicError(error, parts.log), !outcome.reply.ended),
  );
}

async function inputOf(c: Exchange, { name, method, input }: Operation): Promise<Record<string, unknown>> {
  const path = c.req.param();
  if (method === 'GET') return coerce(input, { ...c.req.query(), ...path });
  if (name === 'sessions.import') return { name: c.req.query('name'), file: () => readBody(c, LIMITS.importBytes) };
  const body = await readJsonBody(c);
  if (method === 'DELETE') return { ...c.req.query(), ...body, ...path };
  if (!isInvoking(name)) return { ...body, ...path };
  return {
    ...body,
    traceparent: c.req.header('traceparent')?.slice(0, 512) ?? body.traceparent,
    id: c.req.header('idempotency-key') || body.id,
    agent: c.req.header('x-aip-agent') || body.agent,
  };
}

function showStanding(c: Exchange, caller: Caller, { rateLimiter }: RestParts): void {
  const standing = rateLimiter.status(caller);
  if (!standing) return;
  c.header('X-RateLimit-Limit', String(standing.limit));
  c.header('X-RateLimit-Remaining', String(standing.remaining));
  c.header('X-RateLimit-Reset', String(Math.ceil(standing.fullAt / SECOND_MS)));
}

/** A client that hangs up stops nothing: the reply is stored, and the same `Idempotency-Key` fetches it. */
function sendEvents(c: Exchange, reply: Stream, clock: Clock): Response {
  c.header('X-Accel-Buffering', 'no');
  return streamSSE(c, async (events) => {
    const stopKeepAlive = every(clock, KEEP_ALIVE_MS, () => void events.write(':\n\n'));
    try {
      for await (const event of reply.follow()) {
        if (events.aborted) return;
        await events.writeSSE({ event: event.type, data: JSON.stringify(event) });
      }
    } catch {
      // The hub is stopping. The stream has no ending, which tells the client to ask again.
    } finally {
      stopKeepAlive();
    }
  });
}
