import { join } from 'node:path';
import { expect, it } from 'vitest';
import { systemClock } from '../../../protocol/clock.ts';
import { hubProcess, run } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { aimock } from '../../../sim/testing/model.ts';
import { describeWith } from '../../../sim/testing/needs.ts';
import { ROOT, scratch } from '../../../sim/testing/scratch.ts';
import { audioIn, wyomingVoice } from '../../../sim/testing/voice.ts';

const PYTHON = join(ROOT, '.cache/anip/bin/python');
const ENV = { TRAVEL_KEY: 'travel-key' };
const DAY_MS = 86_400_000;

async function travelAgency({ folder = scratch(), port = '0', env = {} } = {}) {
  const running = run(PYTHON, [join(ROOT, 'sim/anip/travel.py'), folder, port], { env });
  const calls = [];
  running.child.stdout.on('data', (text) => calls.push(...(text.match(/{.*}/g) ?? []).map((line) => JSON.parse(line))));
  const [url] = await running.shows(/http:\S+/);
  async function restart(changes) {
    running.child.kill('SIGKILL');
    await running;
    return travelAgency({ folder, port: new URL(url).port, ...changes });
  }
  return { url, calls, restart, agent: { type: 'anip', url, apiKeyEnv: 'TRAVEL_KEY' } };
}

async function setUp(settings = {}, hubSettings = {}) {
  const agency = await travelAgency();
  const hub = await testHub({
    env: ENV,
    ...hubSettings,
    agents: { travel: { ...agency.agent, ...settings }, ...hubSettings.agents },
  });
  const phone = await (await hub.device({ agents: ['travel', '*'] })).connect();
  let presses = 0;
  const press = (prompt, fields = {}) => phone.send({ type: 'invoke', id: `p${presses++}`, prompt, ...fields });
  const reply = () => phone.streamOf('reply');
  async function answer(option) {
    const question = await phone.streamOf('question');
    await phone.answer(question.id, option);
    return question.text;
  }
  const say = async (prompt, fields?) => press(prompt, fields) && (await reply());
  const spent = async () => (await hub.must('GET /agents/travel')).spent.USD;
  return { agency, hub, press, reply, answer, say, spent };
}

describeWith(
  { probe: [PYTHON, '-c', 'import anip_fastapi'], install: 'npm run prepare:anip' },
  'the real ANIP runtime',
  () => {
    it('tells a simulated button the cost, books after its yes, and leaves a proof', async () => {
      const [agency, hub] = await Promise.all([travelAgency(), hubProcess({ env: ENV })]);
      await hub.aip([
        'agents',
        'add',
        'travel',
        '--type',
        'anip',
        '--url',
        agency.url,
        '--api-key-env',
        'TRAVEL_KEY',
        '--budget',
        '500 USD',
      ]);
      const { invite } = await hub.must('POST /devices/invites', { agents: ['travel'] });
      const { stdout } = await hub.aip([
        'sim',
        'button',
        '--invite',
        invite,
        '--once',
        '--answer',
        'yes',
        'Book flight AA100',
      ]);
      expect(stdout).toContain('Really book flight with flight AA100? It costs 420 USD. It cannot be undone.');
      expect(stdout).toContain('Booking: BK7. Status: confirmed. It cost 420 USD.');
      expect(agency.calls).toEqual([{ call: 'book_flight', flight: 'AA100' }]);

      const [{ subject, actor: button }] = await hub.must('GET /audit?kind=invocation');
      const story = (await hub.must(`GET /audit?subject=${subject}`)).reverse();
      expect(story).toMatchObject([
        { kind: 'answer', actor: button, details: { option: 'yes', text: expect.stringContaining('420 USD') } },
        {
          kind: 'action',
          details: { outcome: 'begun', sideEffect: 'irreversible', quoted: '420 USD', confirmed: true },
        },
        {
          kind: 'action',
          details: { outcome: 'completed', cost: { amount: 420 }, remoteId: expect.stringMatching(/^inv-/) },
        },
        { kind: 'invocation', details: { outcome: 'completed' } },
      ]);
      for (const { seq } of story)
        expect((await hub.aip(['audit', 'prove', `${seq}`])).stdout).toContain('This was signed');
      expect(await hub.aip(['audit', 'verify'])).toMatchObject({ code: 0 });
      expect((await hub.aip(['doctor'])).stdout).toContain('Its manifest matches its signature.');
    });

    it('says the cost and the result aloud to a button with a speaker', async () => {
      const [agency, voice] = await Promise.all([travelAgency(), wyomingVoice()]);
      const hub = await testHub({
        clock: systemClock,
        env: ENV,
        agents: { travel: agency.agent },
        speech: { synthesis: { url: voice.url } },
      });
      const device = await hub.device({ pipe: 'mqtt', agents: ['travel'] });
      const button = await device.connect({ maxFrame: 192, audio: { format: 'pcm16', rate: 16_000 } });
      button.send({ type: 'invoke', id: 'a', prompt: 'Book flight AA100', voiceResponse: true });
      await button.answer((await button.streamOf('question')).id, 'yes');
      expect(audioIn((await button.streamOf('reply')).frames).length).toBeGreaterThan(0);
      expect(voice.said.join(' ')).toMatch(/It costs 420 USD.*confirmed.*It cost 420 USD/);
    });

    it('calls and spends nothing after a no', async () => {
      const { agency, press, answer, reply, spent } = await setUp();
      press('book flight AA100');
      await answer('no');
      expect((await reply()).end).toMatchObject({ code: 'denied' });
      expect([agency.calls, await spent()]).toEqual([[], undefined]);
    });

    it('asks for what is missing, in words or by options, and acts on no guess that has an effect', async () => {
      const { agency, press, answer, reply, say } = await setUp({ budget: { amount: 100, currency: 'usd' } });
      expect((await say('any departures? origin=SEA')).end).toMatchObject({
        output: 'What is the destination? (An airport code)',
        expectsReply: true,
      });
      expect((await say('SFO.')).text).toBe('Flights: number AA100, price 420; number DL310, price 280.');
      press('order a meal');
      expect(await answer('vegan')).toBe('travel asks: What is the meal?');
      expect((await reply()).text).toBe('Order meal. It costs 20 USD. It makes a change. The vegan meal is ordered.');
      press('I am hungry, get me food');
      await answer('none');
      expect((await reply()).end.message).toMatch(/^Say what is to be done. The service can .*order meal/);
      expect(agency.calls).toEqual([
        { call: 'search_flights', origin: 'SEA', destination: 'SFO' },
        { call: 'order_meal', meal: 'vegan' },
      ]);
    });

    it('adds up a budget across calls and restarts, asks beyond it, and begins again the next day', async () => {
      const { hub, press, answer, reply, say, spent } = await setUp({
        budget: { amount: 50, currency: 'USD', per: 'day' },
      });
      expect((await say('call a taxi')).text).toMatch(/It costs 10 to 30 USD.*Minutes: 4. It cost 12.5 USD.$/);
      await say('order a fish meal');
      press('order a fish meal');
      expect(await answer('yes')).toMatch(/It costs 20 USD. It makes a change. The budget has 17.5 USD left.$/);
      expect((await reply()).text).toBe('The fish meal is ordered.');
      await hub.restart();
      expect(await spent()).toBe(52.5);
      hub.clock.advance(DAY_MS);
      const order = () =>
        hub.api('POST /invoke', {
          agent: 'travel',
          prompt: '.',
          capability: 'order_meal',
          parameters: { meal: 'fish' },
        });
      const atOnce = await Promise.all([order(), order(), order(), order()]);
      expect(atOnce.map(({ status }) => status).sort()).toEqual([200, 200, 403, 403]);
      expect(await spent()).toBe(40);
    });

    it('turns failures into advice, and gives back what was set aside', async () => {
      const { agency, hub, press, answer, reply, say, spent } = await setUp();
      press('book flight FULL1');
      await answer('yes');
      expect((await reply()).end.message).toBe('Wait a little, then try again: There are no seats left.');
      expect(await spent()).toBe(0);
      expect((await say('refund my ticket')).end.message).toBe(
        "Ask the service's owner to approve it: A refund needs approval.",
      );
      expect((await say('list passengers')).end.message).toMatch(
        /^Ask owner@example.org for more access: missing control/,
      );
      expect(agency.calls.map(({ call }) => call)).not.toContain('list_passengers');
      await hub.must('POST /agents', { id: 'keyless', type: 'anip', url: agency.url });
      expect((await say('call a taxi', { agent: 'keyless' })).end.message).toMatch(/^Check the hub's key/);
    });

    it("gives the service's own approval after a yes, if the owner allows that", async () => {
      const { press, answer, reply } = await setUp({ approves: true });
      press('refund my ticket');
      expect(await answer('yes')).toContain('The service wants it approved.');
      expect((await reply()).text).toMatch(/Refunded.$/);
    });

    it('stops a service whose price or key has changed, but not one that has restarted', async () => {
      const { agency, hub, say } = await setUp();
      const search = async () => (await say('search flights origin=A destination=B')).end;
      expect(await search()).toMatchObject({ type: 'complete' });
      const same = await agency.restart({});
      expect(await search()).toMatchObject({ type: 'complete' });
      const dearer = await same.restart({ env: { FARE: '999' } });
      expect((await search()).message).toContain('agent.capabilities.book_flight.cost.financial.amount');
      await hub.must('POST /agents/travel/approve');
      await dearer.restart({ env: { FARE: '999' }, folder: scratch() });
      expect((await search()).message).toContain('agent.signedBy');
    });

    it('serves a model as tools, under the same questions and budget', async () => {
      const { mock, agents } = await aimock();
      mock.on({ hasToolResult: true }, ({ messages }) => ({ content: messages.at(-1).content }));
      mock.on({ userMessage: 'go' }, { toolCalls: [{ name: 'travel_book_flight', arguments: '{"flight":"AA100"}' }] });
      mock.on({ userMessage: 'half' }, { toolCalls: [{ name: 'travel_book_flight', arguments: '{}' }] });
      const model = { ...agents.openai, tools: ['travel/book_flight'] };
      const { press, answer, reply, say, spent } = await setUp({}, { agents: { model } });
      expect((await say('half', { agent: 'model', context: { maxTokens: 0 } })).text).toBe('It needs flight.');
      press('go', { agent: 'model', context: { maxTokens: 0 } });
      expect(await answer('yes')).toContain('It costs 420 USD.');
      expect((await reply()).text).toContain('BK7');
      expect(mock.getRequests()[0].body.tools).toMatchObject([
        { function: { description: 'Buys a ticket. It costs 420 USD. It cannot be undone.' } },
      ]);
      expect(await spent()).toBe(420);
    });
  },
);
