import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { AIP } from '../../../sim/testing/command.ts';
import { describeFirmware, HOST } from '../../../sim/testing/firmware.ts';
import { lan, NEEDS_NAMESPACES } from '../../../sim/testing/lan.ts';
import { describeWith } from '../../../sim/testing/needs.ts';
import { scratch, until } from '../../../sim/testing/scratch.ts';

const BROWSE = ['/usr/bin/python3', join(HOST, 'board/browse.py')];

async function hubOn(server, flags = ['--lan'], env = {}) {
  const data = scratch();
  const aip = (...words) => server.runs([process.execPath, AIP, ...words], { env: { AIP_DATA: data, ...env } });
  const running = aip('serve', ...flags);
  await running.shows(/Or ask something/);
  return { data, aip, running };
}

const browse = async (device) => (await device.runs([...BROWSE, '_aip._tcp', '1500'])).stdout;

describeWith(NEEDS_NAMESPACES, 'on a network', () => {
  it('is neither heard of nor reached without --lan', async () => {
    const { server, device } = await lan();
    await hubOn(server, []);
    expect(await browse(device)).toBe('');
    expect(await device.runs(['curl', '-s', 'http://192.168.77.1:7470/'])).toMatchObject({ code: 7 });
  });

  it('advertises the address that the device can reach, follows a change of it, and says goodbye', async () => {
    const { server, device } = await lan();
    const { running, aip } = await hubOn(server, ['--lan'], { AIP_MDNS_NAME: 'Attic.local' });
    await running.shows(/Network +http:\/\/192.168.77.1:7470.*With TLS +https:\/\/attic.local:7471.*\/xiaozhi\/ota\//s);
    expect(await until(() => browse(device))).toMatch(
      /^192.168.77.1 attic id=urn:aip:\w+ mqtt=1883 https=7471 mqtts=8883\n$/,
    );
    expect((await aip('doctor')).stdout).toMatch(
      /ok +Address +Devices reach it at 192.168.77.1, 172.17.0.1, attic.local/,
    );
    await server.must('ip addr del 192.168.77.1/24 dev eth0; ip addr add 192.168.77.9/24 dev eth0');
    await until(async () => (await browse(device)).startsWith('192.168.77.9 attic'));
    running.child.kill();
    expect(await running).toMatchObject({ code: 0 });
    expect(await browse(device)).toBe('');
  });

  it('serves HTTPS and WSS that a device can trust, by name and by address', async () => {
    const { server, device } = await lan();
    const { aip } = await hubOn(server, ['--lan'], { AIP_MDNS_NAME: 'attic' });
    const authority = join(scratch(), 'ca.crt');
    const curl = (...words) =>
      device.runs(['curl', '-sSf', '--noproxy', '*', '--resolve', 'attic.local:7471:192.168.77.1', ...words]);
    writeFileSync(authority, (await curl('http://192.168.77.1:7470/ca.crt')).stdout);
    expect(readFileSync(authority, 'utf8')).not.toContain('PRIVATE');
    for (const origin of ['https://attic.local:7471', 'https://192.168.77.1:7471']) {
      const { stdout } = await curl('--cacert', authority, `${origin}/.well-known/oauth-authorization-server`);
      expect(JSON.parse(stdout).issuer).toBe(origin);
    }
    expect(await curl('https://attic.local:7471/')).toMatchObject({ code: 60 });
    expect((await aip('devices')).stdout).toMatch(/192.168.77.2 +1 +It does not trust the certificate/);

    const { url } = JSON.parse((await aip('open', '--phone', '--json')).stdout);
    expect(url).toMatch(/^http:\/\/192.168.77.1:7470\/app\/#invite=/);
    expect(JSON.parse((await curl(new URL('/secure.json', url).href)).stdout).origin).toBe('https://192.168.77.1:7471');

    const remote = (...words) =>
      device.runs([process.execPath, AIP, ...words], { env: { NODE_EXTRA_CA_CERTS: authority } });
    await remote('pair', 'https://192.168.77.1:7471', '--invite', (await aip('devices', 'invite')).stdout.trim());
    expect((await remote('invoke', 'help')).stdout).toContain('I keep lists');
  });

  describeFirmware('a board', { target: 'sketches' }, ({ path }) => {
    it('finds the hub by mDNS, and later its own among two', async () => {
      const { server, device } = await lan();
      const { aip } = await hubOn(server);
      const flash = scratch();
      const powerOn = () =>
        device.runs([path('Button')], { cwd: flash, keepInput: true, env: { BROWSE: BROWSE.join(' ') } });
      const board = powerOn();
      board.child.stdin.write('ssid My Home\npassword open sesame\n');
      await aip('devices', 'approve', (await board.shows(/approve (\d+)/))[1]);
      await board.shows(/Ready/);
      board.child.kill();

      await hubOn(server, ['--lan', '--port', '0', '--mqtt-port', '0'], { AIP_MDNS_NAME: 'zz-other' });
      const again = powerOn();
      again.child.stdin.write('ask help\n');
      await again.shows(/< I keep lists/);
    });
  });
});
