import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { onTestFinished } from 'vitest';
import { run, WITH_SBIN } from './command.ts';
import { describeWith } from './needs.ts';
import { scratch, until } from './scratch.ts';

export const describeMosquitto = (name, suite) =>
  describeWith(
    { probe: ['sh', '-c', 'PATH=$PATH:/usr/sbin command -v mosquitto'], install: 'apt-get install mosquitto' },
    name,
    suite,
  );

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** An MQTT client that records the messages that it receives. */
export async function mqttClient(url, options = {}) {
  const client = await connectAsync(url, { reconnectPeriod: 0, ...options });
  onTestFinished(() => client.endAsync(true));
  const received = [];
  client.on('error', () => {}).on('message', (topic, payload) => received.push([topic, String(payload)]));
  const send = (topic, payload, flags = {}) =>
    client.publishAsync(
      topic,
      typeof payload === 'object' && !Buffer.isBuffer(payload) ? JSON.stringify(payload) : payload,
      { qos: 1, ...flags },
    );
  return Object.assign(client, { received, send });
}

/** Starts a real Mosquitto that requires a password and persists nothing across restarts. */
export async function mosquitto() {
  const [folder, port] = [scratch(), await freePort()];
  const [config, passwords] = [join(folder, 'mosquitto.conf'), join(folder, 'passwords')];
  const settings = { url: `mqtt://127.0.0.1:${port}`, username: 'home', password: 'p$ss word' };
  await run('mosquitto_passwd', ['-b', '-c', passwords, settings.username, settings.password]);
  writeFileSync(
    config,
    `user root\nlistener ${port} 127.0.0.1\npassword_file ${passwords}\nset_tcp_nodelay true\nlog_type all\n`,
  );
  let running: ReturnType<typeof run>;
  const start = () =>
    until(async () => {
      running = run('mosquitto', ['-c', config], { env: WITH_SBIN });
      return (await running.shows(/ running|Error/))[0] !== 'Error';
    });
  await start();
  return {
    settings,
    start,
    shows: (pattern) => running.shows(pattern),
    stop: () => running.child.kill('SIGKILL') && running,
    client: () => mqttClient(settings.url, { username: settings.username, password: settings.password }),
  };
}
