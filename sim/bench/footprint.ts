// Measures what a hub costs before anyone uses it: disk, time to start, and memory.
import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { built, judge, MACHINE, median, megabytesOf, startHub } from './harness.ts';

const STARTS = 5;
const SETTLE_MS = 2000;

const npm = (...args: string[]) => execFileSync('npm', args, { cwd: built('../../..'), encoding: 'utf8' });

/** The packages within it are left out, as npm lists those by themselves. */
function bytesOfPackage(folder: string): number {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  const own = paths.filter((path) => !relative(folder, path).startsWith('node_modules'));
  return own.reduce((sum, path) => sum + lstatSync(path).size, 0);
}

const [{ unpackedSize }] = JSON.parse(npm('pack', '--dry-run', '--json', '--ignore-scripts'));
const dependencies = npm('ls', '--omit=dev', '--all', '--parseable').trim().split('\n').slice(1);
const bytes = dependencies.reduce((sum, folder) => sum + bytesOfPackage(folder), unpackedSize);

const [times, memories]: [number[], number[]] = [[], []];
while (times.length < STARTS) {
  const began = performance.now();
  const { server, stop } = await startHub();
  times.push(performance.now() - began);
  await sleep(SETTLE_MS);
  memories.push(megabytesOf(server));
  await stop();
}

console.log(`\nA hub with a new folder, as the median of ${STARTS} starts. ${MACHINE}.\n`);
judge(`The package and its ${dependencies.length} dependencies`, bytes / 1e6, 'MB', { atMost: 150 });
judge('Listening after', median(times), 'ms', { atMost: 1000 });
judge('Memory, idle', median(memories), 'MB', { atMost: 110 });
