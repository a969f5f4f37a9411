import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { DATA_FOLDER } from '../../protocol/constants.ts';

/** Formats an `aip` command line that works as printed, in another terminal, on the hub whose data is in `folder`. */
export function formatCommand(words: string, folder?: string): string {
  const isUsual = folder === undefined || folder === join(homedir(), DATA_FOLDER);
  return `${isInstalled() ? 'aip' : 'npx aip'} ${words}${isUsual ? '' : ` --data ${quoted(folder)}`}`;
}

/** Whether `aip` is on the PATH, ignoring the node_modules folders that npm adds only for its own scripts. */
function isInstalled(): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return folders.some((folder) => existsSync(join(folder, 'aip')));
}

function quoted(path: string): string {
  if (process.platform === 'win32') return `"${path}"`;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`;
}
