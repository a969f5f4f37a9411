import { chmodSync, copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { AIPError, messageOf } from '../../../protocol/errors.ts';
import { DATABASE_FILE } from '../../base/drivers/open.ts';
import { checkVersion, lockDatabase, openSqlite } from '../../base/drivers/sqlite.ts';
import type { Settings } from '../../base/settings/schema.ts';
import { writeWhole } from '../../base/settings/text-file.ts';
import { MIGRATIONS } from '../../base/store/schema/migrations.ts';
import type { Log } from '../../base/telemetry/log.ts';
import { type Contents, contentsOf, FILES_TABLE, KEPT, removeDatabase } from './backup.ts';
import { copyHub } from './copy.ts';

export type Destination = Pick<Settings, 'data' | 'storage' | 'replicas'>;

interface Restored extends Contents {
  /** Where the hub that was there has gone. */
  setAside?: string;
}

/** Nothing is changed unless the whole backup is sound, and nothing is ever deleted. */
export async function restore(
  file: string,
  to: Destination,
  { force, log }: { force?: boolean; log: Log },
): Promise<Restored> {
  const { contents, files } = readBackup(file);
  const database = join(to.data, DATABASE_FILE);
  const draft = `${database}.restoring`;
  mkdirSync(to.data, { recursive: true, mode: 0o700 });
  const unlock = lockDatabase(database);
  try {
    if (existsSync(database) && !force) {
      throw new AIPError('conflict', `${to.data} holds a hub already.`, {
        hint: 'With --force, that one is moved aside. Or give an empty folder with --data.',
      });
    }
    await prepare(file, draft, log);
    if (to.storage) await copyToPostgres(draft, { ...to, storage: to.storage }, log);

    // Settings that were written for this machine, such as its "storage", outrank those of the backup.
    const hasSettings = KEPT.some((name) => name.startsWith('config') && existsSync(join(to.data, name)));
    const wanted = files.filter(({ path }) => !(path.startsWith('config') && (hasSettings || to.storage)));
    const setAside = moveAside(to.data, [
      DATABASE_FILE,
      `${DATABASE_FILE}-wal`,
      `${DATABASE_FILE}-shm`,
      ...wanted.map(({ path }) => path),
    ]);
    for (const { path, content } of wanted) {
      mkdirSync(dirname(join(to.data, path)), { recursive: true, mode: 0o700 });
      writeWhole(join(to.data, path), content);
    }
    if (!to.storage) renameSync(draft, database);
    return { ...contents, files: wanted.map(({ path }) => path), setAside };
  } finally {
    removeDatabase(draft);
    unlock();
  }
}

/** Gives the number of rows. The file must be no running hub's. */
export async function copyToPostgres(file: string, { storage, replicas }: Destination & { storage: string }, log: Log) {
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
    checkVersion(db, file, MIGRATIONS.length);
    if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new Error('it is damaged');
    const files = db.prepare<[], { path: string; content: Buffer }>(`select * from ${FILES_TABLE}`).all();
    const isOwn = (path: string) => KEPT.includes(path.split('/')[0] ?? '') && !/\\|(^|\/)\.\.(\/|$)/.test(path);
    if (!files.every(({ path }) => isOwn(path))) throw new Error("it names files that are not a hub's");
    return { contents: contentsOf(db), files };
  } catch (error) {
    if (error instanceof AIPError) throw error;
    throw new AIPError('bad_request', `${file} is not a whole backup: ${messageOf(error)}.`, { hint });
  } finally {
    db?.close();
  }
}

async function prepare(file: string, draft: string, log: Log): Promise<void> {
  removeDatabase(draft);
  copyFileSync(file, draft);
  chmodSync(draft, 0o600);
  const store = await openSqlite({ file: draft, log, isCopy: true });
  await store
    .write(async (tx) => {
      await tx.schema.dropTable(FILES_TABLE).execute();
      // What was waiting at the time of the backup has probably run since, so it must not run again.
      await tx.updateTable('invocations').set({ begun: 1 }).where('ended_at', 'is', null).execute();
    })
    .finally(() => store.close());
}

function moveAside(folder: string, paths: string[]): string | undefined {
  const present = paths.filter((path) => existsSync(join(folder, path)));
  const aside = join(folder, `before-restore-${new Date().toISOString().replace(/[:.]/g, '-')}`);
  for (const path of present) {
    mkdirSync(dirname(join(aside, path)), { recursive: true, mode: 0o700 });
    renameSync(join(folder, path), join(aside, path));
  }
  return present.length > 0 ? aside : undefined;
}
