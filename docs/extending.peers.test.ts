// Follows docs/guides/extending.md on a copy of the source.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startServer } from '../sim/child.ts';
import { accessTo } from '../sim/testing/access.ts';
import { run } from '../sim/testing/command.ts';
import { ROOT, scratch } from '../sim/testing/scratch.ts';

const GUIDE = readFileSync(join(ROOT, 'docs/guides/extending.md'), 'utf8');

/** The lines of each code block in a language, without the indentation of the list that it is in. */
const blocksOf = (language) =>
  [...GUIDE.matchAll(new RegExp(`^( *)\`\`\`${language}\n(.*?)\n *\`\`\``, 'gms'))].map(([, indent, code]) =>
    code.split('\n').map((line) => line.slice(indent.length)),
  );

function copyOfSource() {
  const root = scratch();
  const { include } = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8'));
  for (const path of [...include, 'tsconfig.json', 'package.json'])
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  return root;
}

function applyGuide(root) {
  for (const [heading, ...lines] of blocksOf('ts')) {
    const file = join(root, heading.slice('// '.length));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, lines.join('\n'));
  }
  for (const [heading, ...marked] of blocksOf('diff')) {
    const file = join(root, heading.slice('@@ '.length));
    const [anchor, ...added] = marked.map((line) => line.slice(1));
    const lines = readFileSync(file, 'utf8').split('\n');
    expect(
      lines.filter((line) => line === anchor),
      `${heading}: ${anchor}`,
    ).toHaveLength(1);
    writeFileSync(file, lines.toSpliced(lines.indexOf(anchor) + 1, 0, ...added).join('\n'));
  }
}

it('gives a hub with a new agent type, a new operation and a new feature', async () => {
  const [root, data] = [copyOfSource(), scratch()];
  applyGuide(root);
  const node = (...args) => run(process.execPath, args, { cwd: root, env: { AIP_DATA: data } });
  expect(await node(join(ROOT, 'node_modules/typescript/bin/tsc'))).toMatchObject({ code: 0, stdout: '' });
  expect(await node(join(ROOT, 'scripts/check-layers.mjs'), root)).toMatchObject({ code: 0, stderr: '' });

  const aip = join(root, 'dist/aip.js');
  const server = await startServer([aip, 'serve', '--json', '--data', data, '--port', '0', '--mqtt-port', '0']);
  onTestFinished(() => server.kill('SIGKILL'));
  const hub = accessTo(data, () => server.addresses);

  expect(await node(aip, 'agents', 'add', 'loud', '--type', 'shout')).toMatchObject({ code: 0 });
  expect((await node(aip, 'invoke', '--agent', 'loud', 'good morning')).stdout).toBe('GOOD MORNING!\n');

  expect(await hub.must('GET /agents/count')).toEqual({ count: 2 });

  await hub.must(`POST /devices/${(await hub.device()).id}/revoke`);
  const counted = await fetch(`${server.addresses.http}/-/revocations`, { headers: { 'x-api-key': hub.ownerKey } });
  expect(await counted.json()).toEqual({ revoked: 1 });
});
