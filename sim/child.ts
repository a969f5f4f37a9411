import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export interface Server {
  pid: number;
  addresses: { http: string; ws: string; mqtt: string };
  /** Everything that the process has written to stderr. */
  log(): string;
  /** Resolves with the exit code once the process has exited. */
  kill(signal?: NodeJS.Signals): Promise<number | null>;
}

/**
 * Starts a Node program that prints a `listening` line as `aip serve --json` does. It is killed when this process
 * exits.
 */
export async function startServer(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Server> {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('AIP_'));
  const child = spawn(process.execPath, args, {
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const killNow = () => child.kill('SIGKILL');
  process.on('exit', killNow);
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const exited = once(child, 'close').then(() => {
    process.off('exit', killNow);
    return child.exitCode;
  });

  for await (const line of createInterface({ input: child.stdout })) {
    const { event, ...addresses } = JSON.parse(line);
    if (event !== 'listening') break;
    child.stdout.resume();
    function kill(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    }
    return { pid: child.pid ?? 0, addresses, log: () => log, kill };
  }
  throw new Error(`It exited with ${await exited}: ${log}`);
}
