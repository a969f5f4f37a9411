// A device's end of a link, on a real socket. It carries raw payloads and does not decode frames.
import { Socket } from 'node:net';
import { MqttClient } from 'mqtt';
import { WebSocket } from 'ws';
import type { Encoding } from '../protocol/codec.ts';
import { downTopic, upTopic } from '../protocol/constants.ts';
import { randomText } from '../protocol/random.ts';

export interface DeviceSocket {
  send(payload: Uint8Array, encoding: Encoding): void;
  /** Stops reading, as a busy device does. */
  pause(): void;
  resume(): void;
  /** Destroys the socket with no closing handshake. */
  cut(): void;
}

export interface SocketEvents {
  payload(bytes: Uint8Array): void;
  closed(): void;
}

/** Connects to a `ws:` or `mqtt:` address. After it has resolved, `closed` is called once. */
export function dial(url: string, events: SocketEvents): Promise<DeviceSocket> {
  return url.startsWith('mqtt:') ? dialMqtt(new URL(url), events) : dialWebSocket(url, events);
}

function dialWebSocket(url: string, events: SocketEvents): Promise<DeviceSocket> {
  const socket = new WebSocket(url, { perMessageDeflate: false, handshakeTimeout: 10_000 });
  socket.on('message', (payload: Buffer) => events.payload(payload));
  return new Promise((resolve, reject) => {
    socket.on('error', reject).on('open', () => {
      socket.on('close', events.closed);
      resolve({
        send: (payload, encoding) => socket.send(payload, { binary: encoding === 'cbor' }),
        pause: () => socket.pause(),
        resume: () => socket.resume(),
        cut: () => socket.terminate(),
      });
    });
  });
}

function dialMqtt({ hostname, port }: URL, events: SocketEvents): Promise<DeviceSocket> {
  const link = randomText(20);
  const tcp = new Socket().setNoDelay();
  const client = new MqttClient(() => tcp.connect(Number(port || 1883), hostname.replace(/^\[|\]$/g, '')), {
    clientId: link,
    protocolVersion: 4,
    reconnectPeriod: 0,
    writeCache: false,
  });
  client.on('message', (_topic, payload) => events.payload(payload));
  return new Promise((resolve, reject) => {
    tcp.on('error', reject).on('close', () => {
      client.end(true);
      reject(new Error('The broker closed the connection.'));
    });
    client.on('error', reject).on('connect', () => {
      client.subscribe(downTopic(link), (error) => {
        if (error) return reject(error);
        tcp.on('close', events.closed);
        resolve({
          send: (payload) => void client.publish(upTopic(link), Buffer.from(payload), () => {}),
          pause: () => tcp.pause(),
          resume: () => tcp.resume(),
          cut: () => tcp.destroy(),
        });
      });
    });
  });
}
