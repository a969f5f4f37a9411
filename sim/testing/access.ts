import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { newKey, Peer } from './peer.ts';

/** Test clients for a running hub: as its owner over HTTP, and as devices over links. */
export function accessTo(data, addressesNow) {
  const ownerKey = readFileSync(join(data, 'admin.key'), 'utf8').trim();

  /** Calls a route such as "POST /invoke". Returns the response envelope, with the status and headers. */
  async function api(route, body?, { key = ownerKey, headers = {} } = {}) {
    const [method, path] = route.split(' ');
    const response = await fetch(`${addressesNow().http}/v1/aip${path}`, {
      method,
      headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers },
      body: typeof body === 'object' && !(body instanceof Uint8Array) ? JSON.stringify(body) : body,
    });
    return { status: response.status, headers: response.headers, ...(await response.json()) };
  }

  /** Calls a route, asserts that it succeeded, and returns its data. */
  async function must(route, body?) {
    const { data, error } = await api(route, body);
    expect(error).toBeUndefined();
    return data;
  }

  const link = (pipe = 'ws', encoding?) => Peer.connect(addressesNow()[pipe], encoding);
  const greeted = async (pipe?, hello?) => (await link(pipe)).hello(hello);

  /** Pairs a device. The result's `connect` opens a link that is signed in. */
  async function device({ pipe = 'ws', kind = 'button', name = 'Test button', ...grant } = {}) {
    const key = await newKey();
    const { invite } = await must('POST /devices/invites', grant);
    const first = await greeted(pipe, { maxStreams: 0 });
    const { token, device: id } = await first.pair(key, { invite, kind, name });
    first.cut();
    async function connect(hello?) {
      const peer = await greeted(pipe, hello);
      peer.ready = await peer.auth({ key, token });
      expect(peer.ready).toMatchObject({ type: 'ready', device: id });
      return peer;
    }
    return { id, key, token, connect };
  }

  return { data, ownerKey, api, must, link, greeted, device };
}
