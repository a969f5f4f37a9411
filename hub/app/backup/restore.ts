import { chmodSync, copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { DATABASE_FILE } from '../../base/drivers/open.ts';
import { checkSchemaVersion, lockDatabase, openSqlite } from '../../base/drivers/sqlite.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { writeFileAtomically } from '../../base/settings/text-file.ts';
import { MIGRATIONS } from '../../base/store/schema/migrations.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { BACKED_UP_PATHS, type BackupContents, contentsOf, FILES_TABLE, removeDatabase } from './backup.ts';
import { copyHub } from './copy.ts';

export type RestoreTarget = Pick<Settings, 'data' | 'storage' | 'replicas'>;

interface RestoreResult extends BackupContents {
  /** The folder to which the previous hub's files were moved. */
  setAside?: string;
}

/** Validates the whole backup before changing anything. Existing files are moved aside, never deleted. */
export async function restore(
  file: string,
  to: RestoreTarget,
  { force, log }: { force?: boolean; log: Log },
): Promise<RestoreResult> {
  const { contents, files } = readBackup(file);
  const database = join(to.data, DATABASE_FILE);
  const tempFile = `${database}.restoring`;
  mkdirSync(to.data, { recursive: true, mode: 0o700 });
  const unlock = lockDatabase(database);
  try {
    if (existsSync(database) && !force) {
      throw new AIPError('conflict', `${to.data} holds a hub already.`, {
        hint: 'With --force, that one is moved aside. Or give an empty folder with --data.',
      });
    }
    await createDatabaseFromBackup(file, tempFile, log);
    if (to.storage) await copyToPostgres(tempFile, { storage: to.storage, replicas: to.replicas }, log);

    // Settings that were written for this machine, such as its "storage", take precedence over those of the backup.
    const hasSettings = BACKED_UP_PATHS.some((name) => name.startsWith('config') && existsSync(join(to.data, name)));
    const filesToRestore = files.filter(({ path }) => !(path.startsWith('config') && (hasSettings || to.storage)));
    const setAside = moveAside(to.data, [
      DATABASE_FILE,
      `${DATABASE_FILE}-wal`,
      `${DATABASE_FILE}-shm`,
      ...filesToRestore.map(({ path }) => path),
    ]);
    for (const { path, content } of filesToRestore) {
      mkdirSync(dirname(join(to.data, path)), { recursive: true, mode: 0o700 });
      writeFileAtomically(join(to.data, path), content);
    }
    if (!to.storage) renameSync(tempFile, database);
    return { ...contents, files: filesToRestore.map(({ path }) => path), setAside };
  } finally {
    removeDatabase(tempFile);
    unlock();
  }
}

/** Copies a SQLite file to PostgreSQL, and returns the number of rows. No running hub may be using the file. */
export async function copyToPostgres(
  file: string,
  { storage, replicas }: Pick<Settings, 'replicas'> & { storage: string },
  log: Log,
) {
  const { openPostgres } = await import('../../base/drivers/postgres/postgres.ts');
  const source = await openSqlite({ file, log });
  try {
    const target = await openPostgres({ url: storage, log, ...replicas });
    return await target.write((tx) => copyHub(source.read, tx)).finally(() => target.close());
  } finally {
    await source.close();
  }
}

function readBackup(file: string) {
  const hint = '`aip backup FILE` makes one.';
  if (!existsSync(file)) throw new AIPError('bad_request', `There is no file ${file}.`, { hint });
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(file, { readonly: true });
    checkSchemaVersion(db, file, MIGRATIONS.length);
    if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new Error('it is damaged');
    const files = db.prepare<[], { path: string; content: Buffer }>(`select * from ${FILES_TABLE}`).all();
    const isAllowedPath = (path: string) =>
      BACKED_UP_PATHS.includes(path.split('/')[0] ?? '') && !/\\|(^|\/)\.\.(\/|$)/.test(path);
    if (!files.every(({ path }) => isAllowedPath(path))) throw new Error("it names files that are not a hub's");
    return { contents: contentsOf(db), files };
  } catch (error) {
    if (error instanceof AIPError) throw error;
    throw new AIPError('bad_request', `${file} is not a whole backup: ${messageOf(error)}.`, { hint });
  } finally {
    db?.close();
  }
}

async function createDatabaseFromBackup(file: string, tempFile: string, log: Log): Promise<void> {
  removeDatabase(tempFile);
  copyFileSync(file, tempFile);
  chmodSync(tempFile, 0o600);
  const store = await openSqlite({ file: tempFile, log, isCopy: true });
  await store
    .write(async (tx) => {
      await tx.schema.dropTable(FILES_TABLE).execute();
      // Invocations that were queued at backup time have probably run since. Marking them as begun prevents a second
      // run.
      await tx.updateTable('invocations').set({ begun: 1 }).where('ended_at', 'is', null).execute();
    })
    .finally(() => store.close());
}

function moveAside(folder: string, paths: string[]): string | undefined {
  const existing = paths.filter((path) => existsSync(join(folder, path)));
  const asideFolder = join(folder, `before-restore-${new Date().toISOString().replace(/[:.]/g, '-')}`);
  for (const path of existing) {
    mkdirSync(dirname(join(asideFolder, path)), { recursive: true, mode: 0o700 });
    renameSync(join(folder, path), join(asideFolder, path));
  }
  return existing.length > 0 ? asideFolder : undefined;
}
