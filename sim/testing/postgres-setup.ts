// Runs once for the "postgres" project: every hub of its tests then gets a database on this server.
import { spawnSync } from 'node:child_process';
import { postgresProgram, startPostgres } from '../postgres.ts';

export default async function setup({ provide }) {
  if (spawnSync(postgresProgram('initdb'), ['--version']).status !== 0) {
    const missing = 'the tests on PostgreSQL: need `apt-get install postgresql`';
    if (process.env.CI) throw new Error(missing);
    process.stderr.write(`Skipped ${missing}\n`);
    return provide('postgres', 'missing');
  }
  const server = await startPostgres();
  provide('postgres', server.url);
  return server.stop;
}
