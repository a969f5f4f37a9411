// Starts a private PostgreSQL server on loopback, for tests and benchmarks.
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { portOf } from '../hub/gateway/listeners/listen.ts';
import { randomText } from '../protocol/random.ts';

const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65_534;

/** Finds a PostgreSQL program. Debian installs the server's programs outside PATH. */
export function postgresProgram(name: string): string {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return versions.map((version) => join(DEBIAN, version, 'bin', name)).find(existsSync) ?? name;
}

export async function queryPostgres(url: string, sql: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client
    .query(sql)
    .then(({ rows }) => rows)
    .finally(() => client.end());
}

/** Creates an empty database on a server, and returns its URL. */
export async function newDatabase(server: string): Promise<string> {
  const name = `hub_${randomText(12).toLowerCase()}`;
  await queryPostgres(server, `create database ${name}`);
  return new URL(name, server).href;
}

/** @param isDurable Whether to fsync. That matters only in a power cut, so tests leave it off. */
export async function startPostgres({ isDurable = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'aip-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  execFileSync(
    postgresProgram('initdb'),
    ['-D', folder, '-U', 'hub', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    options,
  );
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const port = portOf(probe);
  await once(probe.close(), 'close');

  let server: ChildProcess | undefined;
  const killNow = () => server?.kill('SIGQUIT');
  process.on('exit', killNow);

  async function start(): Promise<void> {
    const args = ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', ...(isDurable ? [] : ['-F'])];
    const child = spawn(postgresProgram('postgres'), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    server = child;
    let log = '';
    await new Promise<void>((resolve, reject) => {
      child.on('exit', () => reject(new Error(log)));
      child.stderr.on('data', (text) => {
        log = (log + text).slice(-4000);
        if (log.includes('ready to accept connections')) resolve();
      });
    });
  }

  /** Stops the server immediately, with no checkpoint, so the next start recovers from the write-ahead log. */
  async function crash(): Promise<void> {
    if (server?.exitCode === null && killNow()) await once(server, 'exit');
  }

  async function stop(): Promise<void> {
    await crash();
    process.off('exit', killNow);
    rmSync(folder, { recursive: true, force: true });
  }

  await start();
  return { url: `postgres://hub@127.0.0.1:${port}/postgres`, start, crash, stop };
}
