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
/**
 * The files and folders of the data folder that a backup includes. Models are left out because they can be downloaded
 * again, and recordings because they are meant to expire.
 */
export const BACKED_UP_PATHS = [ADMIN_KEY_FILE, 'config.yaml', 'config.yml', 'tls', 'devices'];
const MAX_FILE_BYTES = MIB;

export interface BackupContents {
  devices: number;
  sessions: number;
  files: string[];
}

export function contentsOf(backup: Sqlite.Database): BackupContents {
  const count = (rows: string) => Number(backup.prepare(`select count(*) from ${rows}`).pluck().get());
  return {
    devices: count("callers where status = 'active' and kind not in ('key', 'prompt')"),
    sessions: count('sessions'),
    files: backup.prepare<[], string>(`select path from ${FILES_TABLE} order by path`).pluck().all(),
  };
}

export function removeDatabase(file: string): void {
  for (const suffix of ['', '-wal', '-shm', '-journal', '.lock']) rmSync(file + suffix, { force: true });
}

/** Writes a point-in-time snapshot of the hub, which may keep running. The file appears atomically. */
export async function backUp(settings: Settings, file: string, log: Log): Promise<BackupContents> {
  const tempFile = `${file}.new`;
  try {
    removeDatabase(tempFile);
    closeSync(openSync(tempFile, 'wx', 0o600));
    if (settings.storage) await snapshotPostgres(settings.storage, tempFile, log);
    else snapshotSqlite(requireDatabaseIn(settings.data), tempFile);
    const contents = addFiles(tempFile, settings.data);
    const descriptor = openSync(tempFile, 'r+');
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(tempFile, file);
    return contents;
  } catch (error) {
    throw error instanceof AIPError ? error : new AIPError('conflict', `Cannot write ${file}: ${messageOf(error)}.`);
  } finally {
    if (existsSync(tempFile) || existsSync(`${tempFile}.lock`)) removeDatabase(tempFile);
  }
}

function snapshotSqlite(source: string, tempFile: string): void {
  const db = new Sqlite(source, { readonly: true });
  try {
    db.prepare('vacuum into ?').run(tempFile);
  } finally {
    db.close();
  }
}

async function snapshotPostgres(url: string, tempFile: string, log: Log): Promise<void> {
  const { withSnapshot } = await import('../../base/drivers/postgres/snapshot.ts');
  const target = await openSqlite({ file: tempFile, log });
  await withSnapshot(url, (source) => target.write((tx) => copyHub(source, tx))).finally(() => target.close());
}

function addFiles(tempFile: string, folder: string): BackupContents {
  const db = new Sqlite(tempFile);
  try {
    db.pragma('journal_mode = delete');
    db.exec(`create table ${FILES_TABLE} (path text primary key, content blob not null)`);
    const insert = db.prepare(`insert into ${FILES_TABLE} values (?, ?)`);
    for (const file of BACKED_UP_PATHS.flatMap((name) => filesAt(join(folder, name)))) {
      insert.run(relative(folder, file).replaceAll(sep, '/'), readFileSync(file));
    }
    return contentsOf(db);
  } finally {
    db.close();
  }
}

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return readdirSync(path).flatMap((name) => filesAt(join(path, name)));
  if (stats && stats.size > MAX_FILE_BYTES)
    throw new AIPError('too_large', `${path} is over 1 MiB, and none of the hub's.`, { hint: 'Move it elsewhere.' });
  return stats?.isFile() ? [path] : [];
}
