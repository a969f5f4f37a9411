// Runs before each test file.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeEach, inject } from 'vitest';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 7470) });

// Isolate tests from the hub, the settings and the credentials of the user who runs them.
const home = mkdtempSync(join(tmpdir(), 'aip-home-'));
process.env.REAL_HOME ??= process.env.HOME;
Object.assign(process.env, { HOME: home, USERPROFILE: home, XDG_CONFIG_HOME: join(home, '.config') });
for (const name of Object.keys(process.env)) if (name.startsWith('AIP_')) delete process.env[name];
afterAll(() => rmSync(home, { recursive: true, force: true }));

beforeEach(({ skip }) => skip(inject('postgres') === 'missing'));
