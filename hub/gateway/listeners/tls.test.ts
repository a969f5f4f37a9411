import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect as connectPlainly } from 'node:net';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, it } from 'vitest';
import { systemClock } from '../../../protocol/clock.ts';
import { FakeClock } from '../../../sim/testing/clock.ts';
import { AIP, hubProcess, run, WITH_SBIN } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { freePort, mqttClient } from '../../../sim/testing/mosquitto.ts';
import { describeWith } from '../../../sim/testing/needs.ts';
import { scratch, until } from '../../../sim/testing/scratch.ts';
import { issue } from './authority.ts';
import { readKeyPair } from './key-pair.ts';

const DAY_MS = 86_400_000;
const authorityOf = async (hub) => (await fetch(`${hub.addresses.http}/ca.crt`)).text();

async function served(url, options = { rejectUnauthorized: false }) {
  const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), ...options });
  await once(socket, 'secureConnect');
  const certificate = socket.getPeerX509Certificate();
  socket.destroy();
  return certificate;
}

it('carries a link and a stock button over MQTTS, under each of its names', async () => {
  const hub = await testHub({ clock: systemClock, tls: { enabled: true }, allowedHosts: ['hub.example.org'] });
  const ca = await authorityOf(hub);
  for (const servername of ['localhost', 'hub.example.org']) await served(hub.addresses.https, { ca, servername });
  const link = await mqttClient(hub.addresses.mqtts, { ca, clientId: 'MyOwnLinkId000001' });
  await link.subscribeAsync('aip/MyOwnLinkId000001/down');
  await link.send('aip/MyOwnLinkId000001/up', { type: 'hello', v: 1 });
  await expect.poll(() => link.received[0]?.[1]).toContain('challenge');
  const { username, password } = await hub.must('POST /buttons', { name: 'B', topic: 'b', prompt: 'help' });
  await (await mqttClient(hub.addresses.mqtts, { ca, username, password })).send('b', 'single');
  await expect.poll(() => hub.must('GET /sessions/default/blocks')).toHaveLength(1);
});

it('renews its certificate, keeps its authority, and leaves out a name that is beyond that', async () => {
  const hub = await testHub({ clock: new FakeClock('1970-01-02'), tls: { enabled: true } });
  const [ca, first] = [await authorityOf(hub), await served(hub.addresses.https)];
  hub.clock.advance(Date.now() - DAY_MS);
  await until(async () => (await served(hub.addresses.https)).validTo !== first.validTo);
  const second = await served(hub.addresses.mqtts, { ca });
  hub.clock.advance(61 * DAY_MS);
  await until(async () => (await served(hub.addresses.mqtts)).validTo !== second.validTo);

  await hub.restart({ allowedHosts: ['bank.example.com', 'hub.home.arpa'] });
  const { addresses } = await hub.must('GET /network');
  expect(await authorityOf(hub)).toBe(ca);
  expect((await served(addresses[0].https)).subjectAltName).toBe(
    'DNS:hub.home.arpa, DNS:localhost, IP Address:127.0.0.1',
  );
  expect(await hub.must('POST /checkup')).toContainEqual(
    expect.objectContaining({
      subject: 'Certificate',
      status: 'note',
      message: expect.stringContaining('bank.example.com'),
    }),
  );
});

it('stops although a stranger has begun a handshake, and notes one that speaks plainly', async () => {
  const hub = await testHub({ tls: { enabled: true } });
  const dial = () =>
    connectPlainly(Number(new URL(hub.addresses.mqtts).port), '127.0.0.1')
      .on('error', () => {})
      .resume();
  const silent = dial();
  await new Promise((resolve) => dial().on('close', resolve).write('GET / HTTP/1.1\r\n\r\n'));
  expect(await hub.must('GET /devices/refusals')).toMatchObject([
    { address: '127.0.0.1', message: expect.stringMatching(/right port/) },
  ]);
  await Promise.all([hub.stop(), once(silent, 'close')]);
});

describeWith({ probe: ['openssl', 'version'], install: 'apt-get install openssl' }, 'with OpenSSL', () => {
  const openssl = (cwd, words) => execFileSync('openssl', words.split(' '), { cwd, encoding: 'utf8', stdio: 'pipe' });
  function ownersFiles(folder = scratch()) {
    openssl(
      folder,
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=x -addext subjectAltName=DNS:localhost -days 60 -keyout key.pem -out cert.pem',
    );
    return { folder, cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
  }

  it('shows that whoever stole the authority could not pass for a public site', async () => {
    const hub = await testHub({ tls: { enabled: true } });
    const authority = readKeyPair(join(hub.data, 'tls/authority.pem'));
    writeFileSync(join(hub.data, 'ca.crt'), authority.cert);
    async function verify(name) {
      writeFileSync(join(hub.data, 'forged.crt'), (await issue(authority, [name], { now: Date.now(), days: 1 })).cert);
      return openssl(hub.data, 'verify -x509_strict -CAfile ca.crt forged.crt');
    }
    expect(await verify('printer.local')).toContain('OK');
    for (const name of ['bank.example.com', '8.8.8.8', '2001:db8::1'])
      await expect(verify(name)).rejects.toThrow(/permitted subtree/);
  });

  it("serves the owner's certificate, takes up its renewal, and keeps it while the files are bad", async () => {
    const { folder, cert, key } = ownersFiles();
    const hub = await testHub({ tls: { cert, key } });
    const [onDisk, inUse] = [
      () => new X509Certificate(readFileSync(cert)).serialNumber,
      async () => (await served(hub.addresses.https)).serialNumber,
    ];
    expect((await fetch(`${hub.addresses.http}/ca.crt`)).status).toBe(404);
    writeFileSync(key, readFileSync(ownersFiles().key));
    hub.clock.advance(60_000);
    await until(() => JSON.stringify(hub.logged).includes('does not belong'));
    expect(await inUse()).toBe(onDisk());
    ownersFiles(folder);
    hub.clock.advance(60_000);
    await expect.poll(inUse).toBe(onDisk());
  });

  it('reads PEM as people save it, or names the cause', () => {
    const [{ folder, cert, key }, other] = [ownersFiles(), ownersFiles()];
    const [clean, text] = [readKeyPair(cert, key), (file) => readFileSync(file, 'utf8')];
    const read = (content) => writeFileSync(join(folder, 'saved'), content) ?? readKeyPair(join(folder, 'saved'));
    const both = `Bag Attributes\n${text(key)}${text(cert)}`;
    for (const saved of [
      both.replaceAll('\n', '\r\n  '),
      both.replaceAll('\n', ' '),
      Buffer.from(`\ufeff${both}`, 'utf16le'),
    ]) {
      expect(read(saved)).toEqual(clean);
    }
    expect(read(text(other.cert) + both).cert).toBe(text(cert) + text(other.cert));
    expect(() => read(text(cert))).toThrow(/no whole private key/);
    expect(() => read(both.slice(0, -40))).toThrow(/no whole certificate/);
    expect(() => read(text(cert) + openssl(folder, 'pkey -in key.pem -aes128 -passout pass:secret'))).toThrow(
      /passphrase/,
    );
    expect(() => read(new X509Certificate(clean.cert).raw)).toThrow(
      expect.objectContaining({ hint: expect.stringContaining('PEM') }),
    );
  });

  const probe = ['sh', '-c', 'PATH=$PATH:/usr/sbin nginx -v'];
  describeWith({ probe, install: 'apt-get install nginx-light' }, 'behind nginx', () => {
    it('pairs a device, takes its proofs, and knows its address', async () => {
      const [{ folder, cert }, port] = [ownersFiles(), await freePort()];
      const publicUrl = `https://localhost:${port}`;
      const env = { NODE_EXTRA_CA_CERTS: cert };
      const hub = await hubProcess({ env: { ...env, AIP_PUBLIC_URL: publicUrl, AIP_TRUSTED_PROXIES: '127.0.0.2' } });
      const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
        .map((name) => `${name}_temp_path .;`)
        .join(' ');
      writeFileSync(
        join(folder, 'nginx.conf'),
        `daemon off; master_process off; pid pid; events {}
        http { access_log off; ${folders} server {
          listen 127.0.0.1:${port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;
          location / {
            proxy_pass ${hub.addresses.http}; proxy_bind 127.0.0.2; proxy_http_version 1.1;
            proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade;
            proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
          } } }`,
      );
      run('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { env: WITH_SBIN });
      await until(() => served(publicUrl).catch(() => false));

      const remote = (...words) => run(process.execPath, [AIP, ...words], { env });
      const pairing = remote('pair', publicUrl);
      const [, userCode] = await pairing.shows(/code: (\d+)/);
      expect(await hub.must('GET /devices/pending')).toMatchObject([{ address: '127.0.0.1' }]);
      await hub.must('POST /devices/approve', { userCode });
      await pairing;
      expect((await remote('invoke', 'help')).stdout).toContain('I keep lists');
      expect((await remote('sessions')).stdout).toContain('sess_default');
      expect((await hub.aip(['doctor'])).stdout).toMatch(/ok +Proxy/);

      await hub.api('GET /me', undefined, { key: 'wrong', headers: { 'x-forwarded-for': '10.1.1.1' } });
      expect(await hub.must('GET /devices/refusals')).toMatchObject([{ address: '127.0.0.1' }]);
    });
  });
});
