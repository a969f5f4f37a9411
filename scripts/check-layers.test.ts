import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from '../sim/testing/command.ts';
import { ROOT, scratch } from '../sim/testing/scratch.ts';

function check(file, source) {
  const root = scratch();
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), source);
  return run(process.execPath, [join(ROOT, 'scripts/check-layers.mjs'), root]);
}

it.each([
  ['the core importing a feature', 'hub/core/access/a.ts', "import { b } from '../../features/push/b.ts';"],
  ['a type imported from above', 'hub/base/store/a.ts', "import type { B } from '../../core/access/b.ts';"],
  ['a dynamic import from above', 'hub/core/agents/a.ts', "await import('../../agents/b.ts');"],
  ['one feature importing another', 'hub/features/push/a.ts', "export { b } from '../voice/b.ts';"],
  ['an adapter importing the gateway', 'hub/agents/a.ts', "import '../gateway/b.ts';"],
  ['a folder importing a later one beside it', 'hub/core/memory/text/a.ts', "import { b } from '../search/b.ts';"],
  ['a folder importing the files above it', 'hub/gateway/http/a.ts', "import { b } from '../feature.ts';"],
  ['a folder that is in no layer', 'hub/core/misc/a.ts', ''],
  ['a folder inside one that has no layers', 'hub/core/access/misc/a.ts', ''],
])('refuses %s', async (_, file, source) => {
  expect(await check(file, source)).toMatchObject({ code: 1, stderr: expect.stringContaining(file) });
});

it('allows imports downwards, within a folder, and of the protocol', async () => {
  const paths = ['./b.ts', '../../core/access/b.ts', '../../gateway/feature.ts', '../../../protocol/b.ts'];
  const source = paths.map((path) => `import '${path}';`).join('\n');
  expect(await check('hub/features/push/a.ts', source)).toMatchObject({ code: 0, stderr: '' });
});
