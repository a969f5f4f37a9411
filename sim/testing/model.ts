import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { until } from './scratch.ts';

/** An HTTP server on loopback that goes when the test ends. Gives its origin. */
export async function serveHttp(listener) {
  const server = typeof listener === 'function' ? createServer(listener) : listener;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A chat service whose every word the test decides: at once in `onCall`, or later through `call`. */
export async function puppetModel(onCall?) {
  const calls = [];
  const origin = await serveHttp(async (request, response) => {
    const raw = await text(request).catch(() => undefined);
    if (raw === undefined) return;
    const body = JSON.parse(raw);
    function emit(data) {
      if (!response.headersSent) response.writeHead(200, { 'content-type': 'text/event-stream' });
      response.write(`data: ${JSON.stringify(data)}\n\n`);
    }
    const call = {
      body,
      request,
      response,
      emit,
      prompt: body.messages?.at(-1).content,
      hungUp: once(response, 'close'),
      say: (content) => emit({ choices: [{ delta: { content } }] }),
      finish(content = '') {
        emit({ choices: [{ delta: { content }, finish_reason: 'stop' }] });
        response.end('data: [DONE]\n\n');
      },
    };
    calls.push(call);
    onCall?.(call);
  });
  const agent = { type: 'openai', url: `${origin}/v1`, model: 'puppet' };
  return { agent, calls, call: (index = 0) => until(() => calls[index]) };
}
