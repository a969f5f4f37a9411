import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { validate } from '@readme/openapi-parser';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dialIn, nodeProgram, servedAgent } from '../../sim/testing/agents.ts';
import { hubProcess } from '../../sim/testing/command.ts';
import { testHub } from '../../sim/testing/hub.ts';
import { scriptedModel } from '../../sim/testing/model.ts';
import { scratch } from '../../sim/testing/scratch.ts';
import { serveRoutes } from '../../sim/testing/services.ts';
import { createHub } from '../create-hub.ts';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const traceparent = `00-${TRACE}-00f067aa0ba902b7-01`;
const get = (hub, path, key?) => fetch(hub.addresses.http + path, { headers: key && { 'x-api-key': key } });

it('logs in JSON, with no key, token, prompt or reply, even where a service quotes one', async () => {
  const hub = await hubProcess({ env: { MODEL_KEY: 'sk-hidden' } });
  const model = await scriptedModel(({ prompt, response }) =>
    response.writeHead(400).end(`sk-hidden rejects ${prompt}`),
  );
  await hub.must('POST /agents', { id: 'model', ...model.agent, apiKeyEnv: 'MODEL_KEY' });
  const device = await hub.device({ agents: ['*'] });
  const link = await device.connect();
  await link.press('a', 'remember that the xylophone is blue');
  expect((await link.press('b', 'xylophone', { agent: 'model' })).end.message).toContain('xylophone');
  await link.ask(Buffer.from('{"xylophone'));
  await hub.api('GET /me', undefined, { key: device.token });
  await hub.kill('SIGTERM');
  expect(
    hub
      .log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ level: 'warn', code: 'agent_failed', msg: expect.stringMatching(/answered 400$/) }),
  );
  for (const secret of ['xylophone', 'sk-hidden', device.token, hub.ownerKey]) expect(hub.log()).not.toContain(secret);
});

it('counts each invocation once, whether it came before the first scrape or between two', async () => {
  const hub = await testHub();
  const link = await (await hub.device({ agents: ['echo'] })).connect();
  async function scrape() {
    const lines = (await (await get(hub, '/-/metrics', hub.ownerKey)).text()).split('\n');
    const names = ['aip_invocations_total{', 'aip_invocation_seconds_count{', 'aip_invocation_seconds_bucket{le="600"'];
    return names.map((name) => Number(lines.find((line) => line.startsWith(name)).split(' ')[1]));
  }
  for (const id of ['a', 'b', 'c']) await link.press(id, 'hi');
  expect([await scrape(), await scrape()]).toEqual(Array(2).fill([3, 3, 3]));
  await link.press('d', 'hi');
  expect(await scrape()).toEqual([4, 4, 4]);
});

it('tells anyone whether it is healthy, and a monitor the rest', async () => {
  const hub = await testHub();
  const keyWith = async (scopes) => (await hub.must('POST /keys', { name: 'k', scopes })).key;
  const [monitor, other] = [await keyWith(['monitor']), await keyWith(['read'])];
  await (await (await hub.device({ agents: ['echo'] })).connect()).press('a', 'hi');
  await hub.api('GET /me', undefined, { key: 'wrong' });
  await hub.must('POST /audit/checkpoint');

  expect(await (await get(hub, '/-/health')).json()).toEqual({
    status: 'healthy',
    storage: { type: 'sqlite', connected: true },
  });
  expect(await (await get(hub, '/-/health', monitor)).json()).toMatchObject({ checkpoint: { lastSequence: 5 } });
  expect([(await get(hub, '/-/metrics')).status, (await get(hub, '/-/metrics', other)).status]).toEqual([401, 403]);
  expect((await (await get(hub, '/-/metrics', monitor)).text()).split('\n')).toEqual(
    expect.arrayContaining([
      'aip_invocations_total{agent="echo",outcome="completed"} 1',
      'aip_invocation_seconds_count{agent="echo"} 1',
      'aip_refusals_total{code="unauthorized"} 1',
      'aip_links 1',
      'aip_storage_up 1',
    ]),
  );
});

describe('a trace', () => {
  it('is carried to each kind of agent and to delegates, with no tracer in the hub', async () => {
    const model = await scriptedModel((call) => call.finish(call.request.headers.traceparent ?? 'none'));
    const served = await servedAgent(
      async (call) =>
        `${call.traceId} ${call.traceparent} ${(await call.delegate({ toAgent: 'model', prompt: '.' })).output}`,
    );
    const hub = await testHub({ agents: { model: model.agent, served: served.agent } });
    await hub.must('PATCH /mesh/trust/served', { canDelegateTo: ['model'] });
    await dialIn(hub, nodeProgram('console.log(process.env.AIP_TRACE_ID, process.env.TRACEPARENT)'));
    const ask = async (agent, fields, headers = {}) =>
      (await hub.api('POST /invoke', { agent, prompt: '.', ...fields }, { headers })).data.output;

    expect(await ask('served', { traceId: 'trace_xyz' }, { traceparent })).toBe(
      `trace_xyz ${traceparent} ${traceparent}`,
    );
    expect(await ask('desk', { traceId: 'trace_xyz', traceparent })).toBe(`trace_xyz ${traceparent}`);
    expect(await ask('model', { traceId: TRACE })).toMatch(new RegExp(`^00-${TRACE}-\\w{16}-01$`));
    expect(await ask('model', { traceparent: `00-${'0'.repeat(32)}-00f067aa0ba902b7-01\r\nx: y` })).toBe('none');
    expect(await ask('model', { id: 'same', traceparent })).toBe(await ask('model', { id: 'same' }));
  });

  it('reaches a collector as a span for each stage', async () => {
    const collector = await serveRoutes({ '/v1/traces': () => ({}) });
    const model = await scriptedModel((call) => call.finish(call.request.headers.traceparent));
    const hub = await testHub({ tracing: { url: collector.url }, agents: { model: model.agent } });
    const { id, output } = await hub.must('POST /invoke', { agent: 'model', prompt: 'a secret', traceparent });
    await hub.must('POST /invoke', { agent: 'model', prompt: '.', traceparent: traceparent.replace(/01$/, '00') });
    await hub.stop();
    const { spans } = collector.sent('/v1/traces')[0].resourceSpans[0].scopeSpans[0];
    const root = spans.pop();
    expect(root).toMatchObject({ name: 'aip.invoke', traceId: TRACE, parentSpanId: '00f067aa0ba902b7' });
    expect(root.attributes).toContainEqual({ key: 'aip.invocation_id', value: { stringValue: id } });
    expect(output).toBe(`00-${TRACE}-${root.spanId}-01`);
    expect(spans).toMatchObject(
      ['storing', 'waiting', 'context', 'agent', 'answer', 'saving'].map((stage) => ({
        name: `aip.${stage}`,
        parentSpanId: root.spanId,
      })),
    );
    expect(JSON.stringify(collector.sent('/v1/traces'))).not.toContain('a secret');
  });
});

describe('an embedded hub', () => {
  async function embedded(options) {
    const hub = await createHub({ data: scratch(), port: 0, mqttPort: 0, ...options });
    onTestFinished(hub.stop);
    const headers = { 'x-api-key': hub.ownerKey, traceparent };
    const invoke = async (body) =>
      (
        await fetch(`${hub.addresses.http}/v1/aip/invoke`, { method: 'POST', headers, body: JSON.stringify(body) })
      ).json();
    return { ...hub, invoke };
  }

  it("calls its hooks, and traces with OpenTelemetry's own SDK", async () => {
    const exporter = new InMemorySpanExporter();
    const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer('test');
    const told = [];
    const telling = (...names) => Object.fromEntries(names.map((name) => [name, (info) => told.push([name, info])]));
    const tracing = {
      startSpan({ spanName, parentSpan, remoteParent, ...options }) {
        const parent = parentSpan?.spanContext() ?? remoteParent;
        return tracer.startSpan(spanName, options, parent && trace.setSpanContext(ROOT_CONTEXT, parent));
      },
      endSpan: ({ span, endTime }) => span.end(endTime),
    };
    const model = await scriptedModel((call) => call.finish(call.request.headers.traceparent));
    const hub = await embedded({
      agents: { model: model.agent },
      hooks: {
        tracing,
        logging: telling('onInvocationStart', 'onInvocationEnd', 'onCheckpointCreated'),
        metrics: telling('onInvocationDuration'),
      },
    });
    const { data } = await hub.invoke({ agent: 'model', prompt: 'a secret' });
    expect(await hub.health()).toMatchObject({ status: 'healthy' });
    await hub.stop();

    const root = exporter.getFinishedSpans().at(-1);
    expect(data.output).toBe(`00-${TRACE}-${root.spanContext().spanId}-01`);
    expect(
      exporter.getFinishedSpans().filter((span) => span.parentSpanContext.spanId === root.spanContext().spanId),
    ).toHaveLength(6);
    expect(Object.fromEntries(told)).toMatchObject({
      onInvocationStart: { invocationId: data.id, agent: 'model' },
      onInvocationEnd: { success: true },
      onInvocationDuration: { outcome: 'completed' },
      onCheckpointCreated: { lastSequence: 2 },
    });
    expect(JSON.stringify(told)).not.toContain('a secret');
  });

  it.each([
    ['throw', () => JSON.parse('!')],
    ['reject', async () => JSON.parse('!')],
  ])('is not harmed by hooks that %s', async (_, broken) => {
    const [everyHook, faults] = [new Proxy({}, { get: () => broken }), []];
    const diagnostics = { onBackgroundError: ({ context }) => faults.push(context) };
    const hub = await embedded({ hooks: { logging: everyHook, metrics: everyHook, tracing: everyHook, diagnostics } });
    expect((await hub.invoke({ session: 'default', prompt: 'add milk to my list' })).data.output).toContain(
      'Added milk',
    );
    expect(new Set(faults)).toEqual(new Set(['a hook failed']));
    const quiet = await embedded({ log: { level: 'silent' }, hooks: { logging: everyHook, diagnostics: everyHook } });
    expect((await quiet.invoke({ prompt: 'help' })).data.status).toBe('completed');
  });

  it('names a setting that is wrong', async () => {
    await expect(createHub({ data: scratch(), mqtt_port: 0 })).rejects.toThrow('Did you mean "mqttPort"?');
  });
});

it('describes every operation in a valid OpenAPI document', async () => {
  const hub = await testHub();
  const document = await (await get(hub, '/v1/aip/openapi.json')).json();
  const operations = Object.values(document.paths).flatMap(Object.values);
  expect(operations.map(({ operationId }) => operationId).sort()).toEqual(
    hub
      .operations()
      .map(({ name }) => name)
      .sort(),
  );
  expect(document.paths['/invoke'].post.requestBody.content['application/json'].schema.required).toEqual(['prompt']);
  expect(await validate(document)).toMatchObject({ valid: true });
});
