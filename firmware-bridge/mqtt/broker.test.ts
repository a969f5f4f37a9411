import { once } from 'node:events';
import { connect } from 'node:net';
import { connectAsync } from 'mqtt';
import { expect, it, onTestFinished } from 'vitest';
import { testHub } from '../../sim/testing/hub.ts';

const [MINE, THEIRS] = ['MyOwnLinkId000001', 'AnotherLinkId0002'];
const HELLO = JSON.stringify({ type: 'hello', v: 1 });

async function client(hub, clientId, options = {}) {
  const mqtt = await connectAsync(hub.addresses.mqtt, { clientId, reconnectPeriod: 0, ...options });
  onTestFinished(() => mqtt.endAsync(true));
  return mqtt;
}

/** Subscribes, and returns a function that sends a frame and waits for the next frame from the hub. */
async function linkOf(mqtt, options = {}) {
  const id = mqtt.options.clientId;
  await mqtt.subscribeAsync(`aip/${id}/down`, options);
  return async (frame) => {
    const answer = once(mqtt, 'message');
    await mqtt.publishAsync(`aip/${id}/up`, frame, options);
    return JSON.parse((await answer)[1]);
  };
}

it('carries a link at QoS 1, with an old client that asks for a lasting session and retains', async () => {
  const mqtt = await client(await testHub(), MINE, { protocolId: 'MQIsdp', protocolVersion: 3, clean: false });
  expect(await (await linkOf(mqtt, { qos: 1, retain: true }))(HELLO)).toMatchObject({ type: 'challenge' });
});

it.each([
  '#',
  '+/+/+',
  'aip/+/down',
  `aip/${MINE}/#`,
  `aip/${THEIRS}/down`,
  `aip/${THEIRS}/up`,
  `aip/${MINE}/up`,
  '$SYS/#',
])('refuses a subscription to %s', async (topic) => {
  const mqtt = await client(await testHub(), MINE);
  await expect(mqtt.subscribeAsync(topic)).rejects.toMatchObject({ packet: { granted: [128] } });
});

it.each([`aip/${THEIRS}/up`, `aip/${THEIRS}/down`, `aip/${MINE}/down`, 'home/light'])(
  'hangs up on a client that publishes to %s, and drops its will',
  async (topic) => {
    const hub = await testHub();
    const ask = await linkOf(await client(hub, THEIRS));
    const intruder = await client(hub, MINE, { will: { topic: `aip/${THEIRS}/down`, payload: '{"type":"forged"}' } });
    intruder.publish(topic, HELLO, { retain: true });
    await once(intruder, 'close');
    expect(await ask('{"type":"ping"}')).toEqual({ type: 'pong' });
  },
);

it("gives a client that takes over a link's id none of its standing", async () => {
  const hub = await testHub();
  const signedIn = await linkOf(await client(hub, THEIRS));
  await signedIn(HELLO);
  expect(await signedIn(JSON.stringify({ type: 'auth', apiKey: hub.ownerKey }))).toMatchObject({ type: 'ready' });
  const usurper = await linkOf(await client(hub, THEIRS));
  expect(await usurper('{"type":"call","id":"c","op":"me"}')).toMatchObject({ code: 'unauthorized' });
});

it.each([
  ['a short id', 'short', {}, 2],
  ['an id with a slash', `${MINE}/x`, {}, 2],
  ['a user name', MINE, { username: 'admin' }, 4],
])('refuses to connect with %s', async (_, id, options, code) => {
  await expect(client(await testHub(), id, options)).rejects.toMatchObject({ code });
});

it('refuses a huge packet by its length, before its body has come', async () => {
  const hub = await testHub();
  const header = (type) => Buffer.from([type, 0xff, 0xff, 0xff, 0x7f]);
  const rawSocket = connect(Number(new URL(hub.addresses.mqtt).port), '127.0.0.1');
  rawSocket.write(header(0x10));
  await once(rawSocket.resume(), 'close');

  const mqtt = await client(hub, MINE);
  await (await linkOf(mqtt))(HELLO);
  for (const byte of header(0x30)) mqtt.stream.write(Buffer.from([byte]));
  expect(JSON.parse((await once(mqtt, 'message'))[1])).toMatchObject({ code: 'too_large' });
  await once(mqtt, 'close');
});

it('finds a half-open connection by its keep-alive', async () => {
  const hub = await testHub();
  const socket = connect(Number(new URL(hub.addresses.mqtt).port), '127.0.0.1');
  const fields = Buffer.concat([
    Buffer.from('\0\x04MQTT\x04\x02\0\x01\0'),
    Buffer.from([MINE.length]),
    Buffer.from(MINE),
  ]);
  socket.write(Buffer.concat([Buffer.from([0x10, fields.length]), fields]));
  expect([...(await once(socket, 'data'))[0]]).toEqual([0x20, 2, 0, 0]);
  await once(socket, 'close');
});
