// A backup is one SQLite file: the hub's database, with the small files of its data folder in one more table.

import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join, relative, sep } from 'node:path';
import Sqlite from 'better-sqlite3';
import { ADMIN_KEY_FILE, MIB } from '../../../protocol/constants.ts';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { requireDatabaseIn } from '../../base/drivers/open.ts';
import { openSqlite } from '../../base/drivers/sqlite.ts';
import type { Settings } from '../../base/settings/schema.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { copyHub } from './copy.ts';

export const FILES_TABLE = 'backup_files';
/** Models can be fetched again, and recordings are meant to expire. */
export const KEPT = [ADMIN_KEY_FILE, 'config.yaml', 'config.yml', 'tls', 'devices'];
const MAX_FILE_BYTES = MIB;

export interface Contents {
  devices: number;
  sessions: number;
  files: string[];
}

export function contentsOf(backup: Sqlite.Database): Contents {
  const count = (rows: string) => Number(backup.prepare(`select count(*) from ${rows}`).pluck().get());
  return {
    devices: count("callers where status = 'active' and kind not in ('key', 'prompt')"),
    sessions: count('sessions'),
    files: backup.prepare<[], string>(`select path from ${FILES_TABLE} order by path`).pluck().all(),
  };
}

export function removeDatabase(file: string): void {
  for (const ending of ['', '-wal', '-shm', '-journal', '.lock']) rmSync(file + ending, { force: true });
}

/** It holds the hub as it was at one moment, and the hub need not stop. The file appears whole or not at all. */
export async function backUp(settings: Settings, file: string, log: Log): Promise<Contents> {
  const draft = `${file}.new`;
  try {
    removeDatabase(draft);
    closeSync(openSync(draft, 'wx', 0o600));
    if (settings.storage) await snapshotPostgres(settings.storage, draft, log);
    else snapshotSqlite(requireDatabaseIn(settings.data), draft);
    const contents = addFiles(draft, settings.data);
    const written = openSync(draft, 'r+');
    fsyncSync(written);
    closeSync(written);
    renameSync(draft, file);
    return contents;
  } catch (error) {
    throw error instanceof AIPError ? error : new AIPError('conflict', `Cannot write ${file}: ${messageOf(error)}.`);
  } finally {
    if (existsSync(draft) || existsSync(`${draft}.lock`)) removeDatabase(draft);
  }
}

function snapshotSqlite(source: string, draft: string): void {
  const db = new Sqlite(source, { readonly: true });
  try {
    db.prepare('vacuum into ?').run(draft);
  } finally {
    db.close();
  }
}

async function snapshotPostgres(url: string, draft: string, log: Log): Promise<void> {
  const { withSnapshot } = await import('../../base/drivers/postgres/snapshot.ts');
  const target = await openSqlite({ file: draft, log });
  await withSnapshot(url, (source) => target.write((tx) => copyHub(source, tx))).finally(() => target.close());
}

function addFiles(draft: string, folder: string): Contents {
  const db = new Sqlite(draft);
  try {
    db.pragma('journal_mode = delete');
    db.exec(`create table ${FILES_TABLE} (path text primary key, content blob not null)`);
    const insert = db.prepare(`insert into ${FILES_TABLE} values (?, ?)`);
    for (const file of KEPT.flatMap((name) => filesAt(join(folder, name)))) {
      insert.run(relative(folder, file).replaceAll(sep, '/'), readFileSync(file));
    }
    return contentsOf(db);
  } finally {
    db.close();
  }
}

function filesAt(path: string): string[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) return readdirSync(path).flatMap((name) => filesAt(join(path, name)));
  if (found && found.size > MAX_FILE_BYTES)
    throw new AIPError('too_large', `${path} is over 1 MiB, and none of the hub's.`, { hint: 'Move it elsewhere.' });
  return found?.isFile() ? [path] : [];
}
