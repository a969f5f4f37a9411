import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { LLMock } from '@copilotkit/aimock';
import { onTestFinished } from 'vitest';
import { until } from './scratch.ts';

/** Serves HTTP on loopback until the test ends. Returns the origin. */
export async function serveHttp(listener) {
  const server = typeof listener === 'function' ? createServer(listener) : listener;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** An OpenAI-style chat service whose output the test writes: immediately in `onCall`, or later through `call`. */
export async function scriptedModel(onCall?) {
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

/** Starts aimock, a third-party mock of the OpenAI and Anthropic APIs. It streams in chunks of three characters. */
export async function aimock() {
  const mock = new LLMock({ port: 0, host: '127.0.0.1', chunkSize: 3 });
  await mock.start();
  onTestFinished(() => mock.stop());
  const agents = {
    openai: { type: 'openai', url: `${mock.url}/v1`, model: 'gpt-4o' },
    anthropic: { type: 'anthropic', url: mock.url, model: 'claude-sonnet-4-5' },
  };
  return { mock, agents };
}

/** Home Assistant's conversation API, as its documentation describes it. */
export async function homeAssistant(answerTo) {
  const requests = [];
  const url = await serveHttp(async (request, response) => {
    const body = JSON.parse(await text(request));
    requests.push({ url: request.url, authorization: request.headers.authorization, body });
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answerTo(body)));
  });
  return { agent: { type: 'home-assistant', url }, requests };
}
