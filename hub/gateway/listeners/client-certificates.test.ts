import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { systemClock } from '../../../protocol/clock.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { mqttClient } from '../../../sim/testing/mosquitto.ts';
import { describeWith } from '../../../sim/testing/needs.ts';
import { scratch } from '../../../sim/testing/scratch.ts';

/** An authority, and a client's certificate from it. */
function issued() {
  const cwd = scratch();
  const make = (name, more = '') => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.crt${more}`;
    execFileSync('openssl', args.split(' '), { cwd, stdio: 'ignore' });
  };
  make('authority');
  make('client', ' -CA authority.crt -CAkey authority.key');
  return {
    clientCa: join(cwd, 'authority.crt'),
    cert: readFileSync(join(cwd, 'client.crt')),
    key: readFileSync(join(cwd, 'client.key')),
  };
}

describeWith({ probe: ['openssl', 'version'], install: 'apt-get install openssl' }, 'client certificates', () => {
  it('are needed on both TLS ports, and are no sign-in by themselves', async () => {
    const [{ clientCa, ...own }, stranger] = [issued(), issued()];
    const hub = await testHub({ clock: systemClock, tls: { clientCa } });
    const ca = await (await fetch(`${hub.addresses.http}/ca.crt`)).text();
    const status = (options) =>
      once(get(`${hub.addresses.https}/v1/aip/me`, { ca, agent: false, ...options }), 'response').then(
        ([response]) => response.resume().statusCode,
        () => 'refused',
      );
    const headers = { 'x-api-key': hub.ownerKey };
    expect([await status({ ...own, headers }), await status(own)]).toEqual([200, 401]);
    expect([await status({ headers }), await status({ ...stranger, headers })]).toEqual(['refused', 'refused']);

    const link = { ca, clientId: 'MyOwnLinkId000001' };
    expect((await mqttClient(hub.addresses.mqtts, { ...link, ...own })).connected).toBe(true);
    await expect(mqttClient(hub.addresses.mqtts, link)).rejects.toThrow();
    await expect
      .poll(async () => (await hub.must('GET /devices/refusals')).map(({ message }) => message).sort())
      .toEqual(['It has no client certificate.', expect.stringContaining('Its client certificate is not accepted')]);
  });
});
