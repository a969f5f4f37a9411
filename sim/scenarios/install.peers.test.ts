import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startServer } from '../child.ts';
import { run } from '../testing/command.ts';
import { ROOT, scratch } from '../testing/scratch.ts';

const SQLITE_BINARY = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
const PROGRAM = `
  import { readFileSync } from 'node:fs';
  import { createHub } from 'aip-device-hub/hub';
  import { AIPHub } from 'aip-device-hub';
  const hub = new AIPHub({ endpoint: process.argv[2], apiKey: readFileSync('data/admin.key', 'utf8') });
  console.log((await hub.invoke({ session: 'default', prompt: 'add milk to my list' })).output);
  const own = await createHub({ data: 'own', port: 0, mqttPort: 0, log: { level: 'silent' } });
  console.log((await own.health()).status);
  await own.stop();
`;

async function npm(cwd, ...args) {
  const { code, stdout, stderr } = await run('npm', args, { cwd, env: { HOME: process.env.REAL_HOME } });
  expect(code, stderr).toBe(0);
  return stdout.trim();
}

it('serves, and lends its SDK, when installed from a packed file', { timeout: 300_000 }, async () => {
  const project = scratch();
  writeFileSync(join(project, 'package.json'), '{}');
  writeFileSync(join(project, 'program.mjs'), PROGRAM);
  const packed = await npm(ROOT, 'pack', '--silent', '--pack-destination', project);
  // Compiling SQLite again would take minutes and show nothing new.
  await npm(project, 'install', '--prefer-offline', '--no-audit', '--ignore-scripts', `./${packed}`);
  cpSync(join(ROOT, SQLITE_BINARY), join(project, SQLITE_BINARY));

  const serve = ['serve', '--json', '--data', join(project, 'data'), '--port', '0', '--mqtt-port', '0'];
  const server = await startServer([join(project, 'node_modules/.bin/aip'), ...serve]);
  onTestFinished(() => server.kill());
  const ran = await run(process.execPath, ['program.mjs', server.addresses.http], { cwd: project });
  expect(ran).toEqual({ code: 0, stdout: 'Added milk to your to-do list.\nhealthy\n', stderr: '' });
});
