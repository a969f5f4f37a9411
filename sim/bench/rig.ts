import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AIPHub } from '../../clients/sdk/node.ts';
import { ADMIN_KEY_FILE } from '../../protocol/constants.ts';
import { startServer } from '../child.ts';

export const built = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? 0;
export const median = (values: number[]) => quantile(values, 0.5);

/** A hub in a process and a folder of its own, with no rate limits. */
export async function startHub(env: NodeJS.ProcessEnv = {}, prepare?: (folder: string) => void) {
  const folder = mkdtempSync(join(tmpdir(), 'aip-bench-'));
  prepare?.(folder);
  const serve = [built('../../aip.js'), 'serve', '--data', folder, '--port', '0', '--mqtt-port', '0', '--json'];
  const server = await startServer(serve, { AIP_LIMITS_RATE: 'off', ...env });
  const owner = new AIPHub({
    endpoint: server.addresses.http,
    apiKey: readFileSync(join(folder, ADMIN_KEY_FILE), 'utf8'),
  });
  async function stop(): Promise<void> {
    await server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
  return { folder, server, owner, stop };
}
