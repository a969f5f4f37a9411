import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { aip } from '../../../sim/testing/command.ts';
import { testHub } from '../../../sim/testing/hub.ts';
import { scriptedModel } from '../../../sim/testing/model.ts';
import { scratch } from '../../../sim/testing/scratch.ts';

it('backs up a hub at work, and restores it so that no device pairs again and no press runs twice', async () => {
  const model = await scriptedModel();
  const settings = { tls: { enabled: true }, agents: { model: model.agent } };
  const hub = await testHub(settings);
  writeFileSync(join(hub.data, 'config.yaml'), 'timeZone: Europe/Paris\n');
  const device = await hub.device({ agents: ['*'] });
  const link = await device.connect();
  await link.press('milk', 'add milk to my list');
  for (const id of ['begun', 'waiting'])
    await link.send({ type: 'invoke', id, prompt: id, agent: 'model' }).find((frame) => frame.id === id);
  const { signed } = await hub.must('POST /audit/checkpoint');

  const folder = scratch();
  const { file } = JSON.parse((await aip(['backup', folder, '--data', hub.data, '--json'])).stdout);
  expect([readdirSync(folder).length, statSync(file).mode & 0o777]).toEqual([1, 0o600]);
  for (const index of [0, 1]) (await model.call(index)).finish('Done');

  const data = join(scratch(), 'new');
  expect((await aip(['restore', file, '--data', data])).stdout).toContain('Devices: 1.');
  for (const name of ['admin.key', 'config.yaml', 'tls/authority.pem']) {
    expect(readFileSync(join(data, name), 'utf8')).toBe(readFileSync(join(hub.data, name), 'utf8'));
  }
  const restored = await testHub({ ...settings, data });
  const again = await restored.greeted();
  expect(await again.auth(device)).toMatchObject({ type: 'ready', device: device.id });
  const endings = [await again.streamOf('reply'), await again.streamOf('reply'), await again.streamOf('reply')];
  expect(endings.map(({ end }) => end.code ?? end.type)).toEqual(['complete', 'interrupted', 'interrupted']);
  expect(model.calls).toHaveLength(2);
  expect(await restored.must('POST /audit/verify', { checkpoints: [signed] })).toMatchObject({ ok: true });
});

it('overwrites nothing, and changes nothing for a file that is not a whole backup', async () => {
  const hub = await testHub();
  const [file, bad] = [join(scratch(), 'hub.backup'), join(scratch(), 'bad.backup')];
  const run = (...args) => aip([...args, '--data', hub.data]);
  await run('backup', file);
  expect((await run('backup', file)).stderr).toContain('There is already a file');
  expect((await run('restore', file, '--force')).stderr).toContain('Another hub is using');
  await hub.must('POST /sessions', { id: 'sess_later', name: 'Later' });
  await hub.stop();
  expect((await run('restore', file)).stderr).toContain('holds a hub already');

  const [whole, before] = [readFileSync(file), readdirSync(hub.data)];
  for (const content of [whole.subarray(0, whole.length / 2), 'Not a backup at all. '.repeat(50), '']) {
    writeFileSync(bad, content);
    expect(await run('restore', bad, '--force')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is not a whole backup'),
    });
  }
  writeFileSync(bad, whole);
  new Sqlite(bad).exec("insert into backup_files values ('tls/../../elsewhere', 'x')").close();
  expect((await run('restore', bad, '--force')).stderr).toContain("not a hub's");
  expect(readdirSync(hub.data)).toEqual(before);

  const { setAside } = JSON.parse((await run('restore', file, '--force', '--json')).stdout);
  expect(existsSync(join(setAside, 'hub.db'))).toBe(true);
  await hub.start();
  expect((await hub.api('GET /sessions/sess_later')).status).toBe(404);
});
