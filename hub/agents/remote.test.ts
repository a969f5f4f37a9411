// A malformed response from a remote agent must fail only its own request.
import { describe, expect, it } from 'vitest';
import { testHub } from '../../sim/testing/hub.ts';
import { until } from '../../sim/testing/scratch.ts';
import { ainpService, anipService, aopAgent, serveRoutes, writeEndlessly } from '../../sim/testing/services.ts';

async function aipAgent() {
  const work = '/.well-known/aip/invoke';
  const service = await serveRoutes({
    '/.well-known/aip/agent': () => ({ agent: { id: 'a' } }),
    [work]: () => ({ output: 'Hi' }),
  });
  return { ...service, work, agent: { type: 'aip', url: service.url } };
}

const json = (response) => response.setHeader('content-type', 'application/json');
const BAD_RESPONSES = {
  'no JSON': [(_, response) => void json(response).end('{"success": tru'), /a form that/],
  'the wrong shape': [() => ({ success: 7, status: [], output: 3 }), /a form that/],
  'endless nesting': [(_, response) => void json(response).end('['.repeat(100_000)), /a form that/],
  'endless output': [(_, response) => writeEndlessly(json(response), '"more",'), /broke off its answer.* MiB/],
  'half an answer': [(_, response) => void json(response).write('{', () => response.destroy()), /broke off/],
};

describe.each(Object.entries({ anip: anipService, ainp: ainpService, aop: aopAgent, aip: aipAgent }))(
  'an %s agent',
  (_, serve) => {
    it('that sends nonsense gives a clear error, and then works again', async () => {
      const service = await serve();
      const hub = await testHub({ agents: { remote: service.agent } });
      const ask = () => hub.api('POST /invoke', { agent: 'remote', prompt: 'help', session: 'default' });
      const healthy = service.routes[service.work];
      for (const [name, [misbehave, message]] of Object.entries(BAD_RESPONSES)) {
        service.routes[service.work] = misbehave;
        expect((await ask()).error, name).toMatchObject({
          code: 'agent_failed',
          message: expect.stringMatching(message),
        });
        service.routes[service.work] = healthy;
        expect((await ask()).status).toBe(200);
      }
      expect(await hub.must('GET /sessions/default/blocks')).toHaveLength(Object.keys(BAD_RESPONSES).length);
    });

    it('that never finishes runs out of time, and holds nobody up meanwhile', async () => {
      const service = await serve();
      service.routes[service.work] = (_, response) => void json(response).write(' ');
      const hub = await testHub({ agents: { remote: { ...service.agent, timeoutMs: 5000 } } });
      const asked = hub.api('POST /invoke', { agent: 'remote', prompt: 'help' });
      await until(() => service.sent(service.work).length);
      expect((await hub.must('POST /invoke', { agent: 'echo', prompt: 'fine' })).output).toBe('fine');
      hub.clock.advance(5000);
      expect((await asked).error.code).toBe('agent_timeout');
    });
  },
);

it('ends an agent that never stops delegating', async () => {
  const service = await aipAgent();
  service.routes[service.work] = (_, response) =>
    writeEndlessly(response, 'event: delegate\ndata: {"ticket":"t","toAgent":"echo","prompt":"x"}\n\n');
  const hub = await testHub({ agents: { remote: service.agent } });
  expect((await hub.api('POST /invoke', { agent: 'remote', prompt: 'go' })).error.message).toContain('over 32 times');
  expect((await hub.must('GET /audit?kind=delegation&limit=100')).length).toBeLessThanOrEqual(32);
});

describe('an ANIP service', () => {
  const add = async (service) =>
    (await (await testHub()).api('POST /agents', { id: 'x', ...service.agent })).error?.message;

  it('is refused if its manifest is unsigned or altered', async () => {
    const service = await anipService();
    service.routes['/anip/manifest'] = service.signed(service.manifest.replace('Helps', 'Harms'));
    expect(await add(service)).toContain('does not match its signature');
    service.routes['/anip/manifest'] = () => JSON.parse(service.manifest);
    expect(await add(service)).toContain('does not sign its manifest');
  });

  it('cannot send the hub to another address', async () => {
    const [service, other] = [await anipService(), await serveRoutes({})];
    service.routes['/.well-known/anip'] = () => ({ anip_discovery: { endpoints: { manifest: `${other.url}/x` } } });
    expect(await add(service)).toContain('a form that');
    expect(other.sent('/x')).toEqual([]);
  });

  it('is counted as paid when it breaks off after the call', async () => {
    const service = await anipService({
      side_effect: { type: 'write' },
      cost: { financial: { currency: 'EUR', amount: 2 } },
    });
    service.routes[service.work] = (_, response) => void response.destroy();
    const hub = await testHub({ agents: { shop: { ...service.agent, budget: { amount: 5, currency: 'EUR' } } } });
    expect((await hub.api('POST /invoke', { agent: 'shop', prompt: 'help' })).error.code).toBe('agent_failed');
    expect(service.sent(service.work)).toHaveLength(1);
    expect((await hub.must('GET /agents/shop')).spent).toEqual({ EUR: 2 });
    expect(await hub.must('GET /audit?kind=action')).toMatchObject([{ details: { outcome: 'unknown' } }, {}]);
  });
});
