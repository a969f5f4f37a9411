import { spawnSync } from 'node:child_process';
import { describe, it } from 'vitest';

/**
 * Declares a suite that needs a system program. If that is missing, the suite is skipped with a notice, or fails in CI.
 */
export function describeWith({ probe: [command, ...args], install }, name, suite) {
  if (spawnSync(command, args, { stdio: 'ignore' }).status === 0) return describe(name, suite);
  const missing = `${name}: needs \`${install}\``;
  if (!process.env.CI) {
    process.stderr.write(`Skipped ${missing}\n`);
    return describe.skip(missing, suite);
  }
  it(name, () => {
    throw new Error(missing);
  });
}
