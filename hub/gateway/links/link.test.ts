// The state machine by itself, on a pipe that the test holds both ends of.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseHubFrame } from '../../../protocol/frames.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { until } from '../../../sim/testing/scratch.ts';

function openPipe(hub, { reads = true } = {}) {
  const pipe = { frames: [], bytes: 0, isClosed: false };
  const link = hub.openLink({
    address: '127.0.0.1',
    origin: hub.addresses.http,
    send(payload, _encoding, done) {
      pipe.frames.push(
        pipe.isClosed ? { type: 'after the close' } : parseHubFrame(JSON.parse(Buffer.from(payload).toString())),
      );
      pipe.bytes += payload.length;
      if (reads) done();
    },
    close() {
      pipe.isClosed = true;
    },
  });
  const send = (frame) => link.receive(Buffer.from(JSON.stringify(frame)), 'json');
  return Object.assign(pipe, { send, hangUp: () => link.closed() });
}

const ids = fc.constantFrom('a', 'b', 'c');
const press = fc.record({ type: fc.constant('invoke'), id: ids, prompt: fc.constantFrom('one', 'two') });
const request = fc.oneof(press, press, fc.record({ type: fc.constantFrom('ack', 'cancel', 'ping'), id: ids }));
const hello = { type: 'hello', v: 1 };

it('tells nothing but a challenge, a pong or an error to a link that has not proved itself', async () => {
  const hub = await testHub({ limits: { rate: false } });
  const bogus = fc.constantFrom(
    hello,
    { type: 'auth', apiKey: 'wrong' },
    { type: 'auth' },
    { type: 'call', id: 'c', op: 'me' },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(bogus, request, fc.jsonValue())), async (frames) => {
      const pipe = openPipe(hub);
      await Promise.all(frames.map(pipe.send));
      const types = pipe.frames.map(({ type }) => type).join(' ');
      expect(`${types} `).toMatch(pipe.isClosed ? /^((challenge|pong) )*error $/ : /^((challenge|pong) )* ?$/);
      pipe.hangUp();
    }),
    { numRuns: 300 },
  );
  expect((await hub.must('GET /sessions/default')).metrics.blockCount).toBe(0);
});

it('runs each id once, and gives it one ending, in any order of frames and lost links', async () => {
  const hub = await testHub({ limits: { rate: false } });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.oneof(request, request, fc.jsonValue()), { maxLength: 12 }), { maxLength: 4 }),
      async (visits) => {
        const session = (await hub.must('POST /sessions', { name: 'Property' })).id;
        const { key } = await hub.must('POST /keys', { name: 'Property', agents: ['echo'] });
        const seen = [];
        function visit(frames) {
          const pipe = openPipe(hub);
          seen.push(pipe.frames);
          const all = [
            hello,
            { type: 'auth', apiKey: key },
            ...frames.map((frame) => (frame?.prompt ? { ...frame, session } : frame)),
          ];
          return Promise.all(all.map(pipe.send)).then(() => pipe);
        }
        for (const frames of visits) (await visit(frames)).hangUp();

        // Only the first press with each id runs. A final connection repeats those presses until each has its ending.
        const firsts = new Map(
          visits
            .flat()
            .filter((frame) => frame?.prompt)
            .reverse()
            .map((frame) => [frame.id, frame]),
        );
        const last = await visit([...firsts.values()]);
        const isEnding = ({ type, refused }) => type === 'complete' || (type === 'error' && !refused);
        await until(() => last.frames.filter(isEnding).length === firsts.size);
        expect(last.isClosed).toBe(false);
        last.hangUp();

        let completed = 0;
        for (const [id, { prompt }] of firsts) {
          const streams = seen.map((frames) =>
            frames.filter((frame) => frame.id === id && !frame.refused && frame.type !== 'pong'),
          );
          const whole = '(start (text_delta )*(complete|error) )*';
          for (const frames of streams)
            expect(frames.map(({ type }) => `${type} `).join('')).toMatch(
              new RegExp(`^${whole}(start (text_delta )*)?$`),
            );
          const endings = new Set(
            streams
              .flat()
              .filter(isEnding)
              .map((ending) => ending.output ?? ending.code),
          );
          expect([[prompt], ['cancelled']]).toContainEqual([...endings]);
          if (endings.has(prompt)) completed++;
        }
        expect((await hub.must(`GET /sessions/${session}`)).metrics.invocationCount).toBe(completed);
      },
    ),
    { numRuns: 100 },
  );
});

it('queues little for a device that does not read, and cuts it off after a minute', async () => {
  const hub = await testHub();
  const pipe = openPipe(hub, { reads: false });
  await pipe.send({ ...hello, maxFrame: 1000 });
  await pipe.send({ type: 'auth', apiKey: hub.ownerKey });
  await pipe.send({ type: 'invoke', id: 'a', agent: 'echo', prompt: 'x'.repeat(500_000) });
  await until(async () => (await hub.must('GET /invocations/a')).status === 'completed');
  expect(pipe.bytes).toBeLessThan(70_000);
  hub.clock.advance(60_000);
  expect(pipe.isClosed).toBe(true);
});
