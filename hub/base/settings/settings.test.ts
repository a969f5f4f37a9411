import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../../sim/testing/scratch.ts';
import { loadSettings } from './load.ts';

const SAMPLE = 'port: 8000\nmqttPort: 8001\nagents:\n  cafe:\n    type: echo\n    name: Café ☕\n';

async function load(content, { env = {}, flags = {}, beside = {} } = {}) {
  const data = scratch();
  for (const [name, bytes] of Object.entries({ 'config.yaml': content, ...beside }))
    writeFileSync(join(data, name), bytes);
  return (await loadSettings({ env, flags: { data, ...flags } })).settings;
}

it('layers defaults, the file, the environment and flags', async () => {
  const env = {
    AIP_MQTT_PORT: '9001',
    AIP_PORT: '9000',
    AIP_LIMITS_RATE: 'off',
    AIP_ALLOWED_HOSTS: 'a.example, b.example',
  };
  expect(await load(`${SAMPLE}limits:\n  burst: 5\n`, { env, flags: { port: '0' } })).toMatchObject({
    port: 0,
    mqttPort: 9001,
    allowedHosts: ['a.example', 'b.example'],
    limits: { rate: false, burst: 5, perMinute: 120 },
  });
});

const crlf = SAMPLE.replaceAll('\n', '\r\n');
it.each([
  ['a byte-order mark and CRLF', `\ufeff${crlf}`],
  ['UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(crlf, 'utf16le')],
  ['no-break spaces from a web page', SAMPLE.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length))],
])('reads a file saved with %s like a clean one', async (_, content) => {
  expect(await load(content)).toMatchObject({ port: 8000, agents: { cafe: { name: 'Café ☕' } } });
});

const agent = (line) => `agents:\n  a:\n    type: openai\n    url: http://127.0.0.1/v1\n    model: 3.10\n    ${line}\n`;
const variable = (name) => `$\{${name}}`;

it('fills in variables and file secrets, which stay text whatever they hold', async () => {
  const hostile = 'x"\n    url: http://elsewhere';
  expect(
    (await load(agent(`system: ${variable('TEXT')} costs $$5`), { env: { TEXT: hostile } })).agents.a,
  ).toMatchObject({
    url: 'http://127.0.0.1/v1',
    model: '3.10',
    system: `${hostile} costs $5`,
  });
  const beside = { 'key.txt': Buffer.from('\ufeffsk-1\r\n', 'utf16le') };
  expect((await load(agent('apiKey: secretref:file:key.txt'), { beside })).agents.a.apiKey).toBe('sk-1');
});

it.each([
  ['an unset variable', agent(`apiKey: hunter2${variable('MISSING')}`), /line 6.*MISSING is not set/],
  ['a missing secret file', agent('apiKey: secretref:file:gone.txt'), /gone.txt: there is no such file/],
  ['a value of the wrong type', 'port: hunter2\n', /line 1: "port" must be a number/],
  ['a misspelt setting', 'mqtt_port: 1\n', /Did you mean "mqttPort"/],
  ['a misspelt setting of an agent', agent('api_key: hunter2'), /line 6: "agents.a.api_key" is not a setting/],
  ['broken YAML', 'port: 1\nlan: "hunter2\n', /line \d: A quote/],
  ['a tab', 'limits:\n\tburst: 1\n', /line 2: YAML is indented with spaces/],
  ['a key given twice', 'port: 1\nport: 2\n', /line 2: This key is given twice/],
  ['an unknown time zone', 'timeZone: Mars/hunter2\n', /time zone such as/],
  ['a legacy code page', Buffer.from(SAMPLE, 'latin1'), /line 6: the encoding/],
  ['too large a file', '#'.repeat(2_000_000), /larger than 1 MiB/],
])('names %s, and shows no value', async (_, content, message) => {
  const error = await load(content).catch((error) => error);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('hunter2');
});

it('names the variable or flag that is wrong', async () => {
  await expect(load('', { env: { AIP_LAN: 'maybe' }, flags: { mqttPort: '70000' } })).rejects.toThrow(
    /--mqtt-port: .*\nAIP_LAN: /,
  );
});
