import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { serveAgent } from '../../clients/sdk/node.ts';
import { aip } from './command.ts';
import { ROOT } from './scratch.ts';

/** The reference MCP server, as an entry of `toolServers`. */
export const EVERYTHING = {
  command: process.execPath,
  args: [join(ROOT, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js'), 'stdio'],
};

/** Serves an agent made with the SDK until the test ends. */
export async function servedAgent(handler, options = {}) {
  const served = await serveAgent({ id: 'served', ...options }, handler);
  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= served.close();
    return closed;
  };
  onTestFinished(close);
  return { agent: { type: 'aip', url: served.url }, port: Number(new URL(served.url).port), close };
}

export const nodeProgram = (source) => [process.execPath, '--input-type=module', '--eval', source];

/** Runs `aip agent run`, and resolves once it is serving. `again` starts another process as the same device. */
export async function dialIn(hub, command, { id = 'desk', flags = [], env = {}, url = hub.addresses.http } = {}) {
  const { invite } = await hub.must('POST /devices/invites', {});
  function again(program = command) {
    const args = ['agent', 'run', '--hub', url, '--id', id, '--invite', invite, ...flags, '--', ...program];
    return { running: aip(args, { env }) };
  }
  const { running } = again();
  await running.shows(/Serving/);
  return { running, again };
}
