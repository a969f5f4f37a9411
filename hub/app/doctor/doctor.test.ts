import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { aip, hubProcess } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { serveHttp } from '../../../sim/testing/model.ts';
import { freePort } from '../../../sim/testing/mosquitto.ts';
import { scratch } from '../../../sim/testing/scratch.ts';
import { wyomingVoice } from '../../../sim/testing/voice.ts';

const bySubject = ({ stdout }) =>
  Object.fromEntries(
    JSON.parse(stdout).map(({ subject, status, message, hint = '' }) => [subject, `${status}: ${message} ${hint}`]),
  );

it('checks a running hub, its agents and its voice, and asks no agent anything', async () => {
  const asked = [];
  const url = await serveHttp(({ method, url, headers }, response) => {
    asked.push(method);
    response
      .writeHead(url === '/api/' && !headers.authorization ? 401 : 200)
      .end('{"data":[{"id":"llama3.2:latest"}]}');
  });
  const voice = await wyomingVoice();
  const hub = await hubProcess({ env: { AIP_SPEECH_RECOGNITION_URL: voice.url, AIP_SPEECH_SYNTHESIS_URL: voice.url } });
  await hub.must('POST /agents', { id: 'good', type: 'openai', url, model: 'llama3.2' });
  expect(await hub.aip(['doctor'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/note +Address .*\n +→ .*--lan/),
  });

  await hub.must('POST /agents', { id: 'typo', type: 'anthropic', url, model: 'lama' });
  await hub.must('POST /agents', { id: 'home', type: 'home-assistant', url });
  await hub.must('POST /agents', {
    id: 'down',
    type: 'openai',
    url: `http://127.0.0.1:${await freePort()}`,
    model: 'm',
  });
  await (await hub.link()).ask({ type: 'hello', v: 2 });
  const result = await hub.aip(['doctor', '--json']);
  expect(result.code).toBe(1);
  expect(bySubject(result)).toMatchObject({
    Database: expect.stringMatching(/^ok/),
    Ports: expect.stringMatching(/^ok/),
    'Agent good': expect.stringMatching(/^ok/),
    'Agent typo': expect.stringMatching(/^note: .*llama3.2:latest/),
    'Agent home': expect.stringMatching(/^fault: .*401.*apiKeyEnv/),
    'Agent down': expect.stringMatching(/^fault: .*nothing is listening.*Start its service/),
    Hearing: expect.stringMatching(/^ok: It heard "Add milk/),
    Refused: expect.stringContaining('127.0.0.1: "v" must be 1'),
  });
  expect(new Set(asked)).toEqual(new Set(['GET']));
});

it('checks a hub that has crashed, whose port is taken and whose database is damaged', async () => {
  const hub = await hubProcess();
  await hub.kill('SIGTERM');
  writeFileSync(join(hub.data, 'hub.json'), JSON.stringify({ http: `http://127.0.0.1:${await freePort()}` }));
  const file = join(hub.data, 'hub.db');
  writeFileSync(file, readFileSync(file).fill(7, 40_000, 60_000));
  const { port } = new URL(await serveHttp(() => {}));
  expect(bySubject(await hub.aip(['doctor', '--json', '--port', port], { env: { AIP_TLS_CERT: file } }))).toMatchObject(
    {
      Hub: expect.stringMatching(/^note: It is not running/),
      Database: expect.stringMatching(/^fault: .*backup/),
      Ports: expect.stringMatching(/^fault: .*is taken.*--port/),
      Certificate: expect.stringMatching(/^fault: .*PEM/),
      Hearing: expect.stringMatching(/^note: .*aip setup voice/),
    },
  );
});

it('names the line of a bad setting', async () => {
  const data = scratch();
  writeFileSync(join(data, 'config.yaml'), 'port: 1\nbroker:\n  url: http://x\n');
  expect(await aip(['doctor', '--data', data])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAULT +Settings .*line 3/),
  });
});

it('drops a link that sends only nonsense, logs that a few times, and crowds out no other refusal', async () => {
  const hub = await testHub();
  await (await hub.greeted('mqtt')).ask({ type: 'auth', apiKey: 'aipk_secret' });
  const device = await hub.device();
  const noisy = await device.connect();
  for (let index = 0; index < 150; index++) noisy.send(Buffer.from(`{${' '.repeat(index)}?`));
  while (await noisy.next());
  const refusals = await hub.must('GET /devices/refusals');
  expect(refusals).toHaveLength(11);
  expect(refusals[0]).toMatchObject({
    device: device.id,
    name: 'Test button',
    message: expect.stringContaining('in a row'),
  });
  expect(refusals.at(-1)).toMatchObject({ code: 'unauthorized', address: '127.0.0.1' });
  expect(hub.logged.filter(({ level }) => level === 'info').length).toBeLessThan(15);
  expect(JSON.stringify([refusals, hub.logged])).not.toContain('aipk_secret');
  expect((await (await device.connect()).press('p', 'help')).end.type).toBe('complete');
});
