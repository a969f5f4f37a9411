import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AIPHub } from '../../clients/sdk/node.ts';
import { ADMIN_KEY_FILE } from '../../protocol/constants.ts';
import { type Server, startServer } from '../child.ts';

export const built = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const MACHINE = `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`;

export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? 0;
export const median = (values: number[]) => quantile(values, 0.5);

/** Prints a figure beside its target. A figure that misses its target fails the run. */
export function judge(what: string, figure: number, unit: string, target: { atMost: number } | { atLeast: number }) {
  const isMet = 'atMost' in target ? figure <= target.atMost : figure >= target.atLeast;
  const bound = 'atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`;
  console.log(`${what}: ${Number(figure.toPrecision(3))} ${unit} (target: ${bound})${isMet ? '' : ' MISSED'}`);
  if (!isMet) process.exitCode = 1;
}

/** The server's resident memory. */
export function megabytesOf({ pid }: Server): number {
  const kibibytes =
    process.platform === 'linux'
      ? /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' });
  return (Number(kibibytes) * 1024) / 1e6;
}

export const serveArguments = (folder: string, command = built('../../aip.js')) => [
  command,
  ...['serve', '--data', folder, '--port', '0', '--mqtt-port', '0', '--json'],
];

/** With `BASELINE=FOLDER`, the hub of that other checkout, already built, is measured in the same run. */
export const BASELINE = process.env.BASELINE && resolve(process.env.BASELINE);

export const baselineArguments = (folder: string) => serveArguments(folder, join(BASELINE ?? '', 'dist/aip.js'));

/** Prints a figure as a multiple of the baseline's. */
export function compare(what: string, figure: number, baseline: number): void {
  console.log(`${what}: ${(figure / baseline).toFixed(2)} times the baseline's`);
}

const folders: string[] = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

interface HubOptions {
  env?: NodeJS.ProcessEnv;
  /** Fills the data folder before the hub starts. */
  prepare?(folder: string): unknown;
  program?(folder: string): string[];
}

/** A hub in a process and a folder of its own, with no rate limits. */
export async function startHub({ env, prepare, program = serveArguments }: HubOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'aip-bench-'));
  folders.push(folder);
  await prepare?.(folder);
  const server = await startServer(program(folder), { AIP_LIMITS_RATE: 'off', ...env });
  const owner = new AIPHub({
    endpoint: server.addresses.http,
    apiKey: readFileSync(join(folder, ADMIN_KEY_FILE), 'utf8'),
  });
  return { folder, server, owner, stop: () => server.kill() };
}

export type BenchHub = Awaited<ReturnType<typeof startHub>>;
