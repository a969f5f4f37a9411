import { chmodSync, closeSync, openSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect, type SqliteStatement } from 'kysely';
import { KIB, MIB } from '../../../protocol/constants.ts';
import { AIPError, messageOf, systemCodeOf } from '../../../protocol/errors.ts';
import { withDirectExecutor } from '../store/prepared.ts';
import { MIGRATIONS, type Migration } from '../store/schema/migrations.ts';
import { Store } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import type { Log } from '../telemetry/log.ts';

/** "AIPH": marks the file as a hub's. */
const APPLICATION_ID = 0x41495048;
const CACHED_STATEMENTS = 256;
const PAGE_CACHE_KIB = 4096;
/**
 * Pages are small because a press changes a few bytes in each of about fifteen pages, and each page is written whole,
 * often to an SD card.
 */
const PAGE_BYTES = 2 * KIB;
const WAL_CHECKPOINT_BYTES = 4 * MIB;
/** Faults of the disk or the file, as opposed to faults of a query. */
const STORAGE_FAULT = /^SQLITE_(FULL|IOERR|BUSY|LOCKED|READONLY|CANTOPEN|NOMEM|CORRUPT)/;

interface SqliteOptions {
  file: string;
  log: Log;
  migrations?: Migration[];
  /** Set if the file is a temporary copy, which needs no backup before it is migrated. */
  isCopy?: boolean;
}

/** Opens the hub's database, creating or migrating it first. */
export async function openSqlite({
  file,
  log,
  migrations = MIGRATIONS,
  isCopy = false,
}: SqliteOptions): Promise<Store> {
  const connections: Sqlite.Database[] = [];
  let unlock = () => {};
  const close = () => {
    // Close the writer last, so that it checkpoints the write-ahead log into the database file.
    for (const connection of connections.toReversed()) connection.close();
    unlock();
  };
  const connect = (path: string, options?: Sqlite.Options) => {
    const connection = new Sqlite(path, options);
    connections.push(connection);
    return connection;
  };

  try {
    unlock = lockDatabase(file);
    closeSync(openSync(file, 'a', 0o600));
    const writer = connect(file);
    const version = checkSchemaVersion(writer, file, migrations.length);
    writer.pragma(`page_size = ${PAGE_BYTES}`);
    writer.pragma('journal_mode = WAL');
    writer.pragma(`wal_autocheckpoint = ${WAL_CHECKPOINT_BYTES / PAGE_BYTES}`);
    writer.pragma('synchronous = FULL');
    writer.pragma('foreign_keys = ON');
    writer.pragma('temp_store = MEMORY');
    writer.pragma('secure_delete = ON');
    writer.pragma(`cache_size = -${PAGE_CACHE_KIB}`);
    await migrate(writer, { file, log, migrations, isCopy }, version);

    // Between transactions, reads use the writer's connection, whose page cache is warm. During a transaction they use
    // a read-only connection, so that they never see uncommitted data.
    const prepare = cachedStatements(writer);
    const prepareReadOnly = cachedStatements(connect(file, { readonly: true }));
    return new Store({
      reader: createKysely((sql) => (writer.inTransaction ? prepareReadOnly(sql) : prepare(sql))),
      writer: createKysely(prepare),
      control: (statement) => prepare(statement === 'begin' ? 'begin immediate' : statement).run([]),
      isStorageFault: (error) => STORAGE_FAULT.test(systemCodeOf(error) ?? ''),
      faultHint: 'Check that its disk has room, and is not read-only.',
      dropHistory: () => void (writer.inTransaction || writer.pragma('wal_checkpoint(TRUNCATE)')),
      close,
      log,
    });
  } catch (error) {
    close();
    if (error instanceof AIPError) throw error;
    throw new AIPError('unavailable', `Cannot open the database ${file}: ${messageOf(error)}.`, {
      hint: 'Check that this user may write to its folder, and that the disk has room.',
      cause: error,
    });
  }
}

/**
 * Takes an exclusive lock on the database, and returns the function that releases it. Without the lock, a second hub
 * would treat the first one's runs as crashed. The operating system releases the lock when the process dies.
 */
export function lockDatabase(file: string): () => void {
  const lock = new Sqlite(`${file}.lock`, { timeout: 0 });
  try {
    lock.exec('pragma journal_mode = memory; begin exclusive');
    return () => void lock.close();
  } catch (error) {
    lock.close();
    if (systemCodeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new AIPError('conflict', `Another hub is using ${file}.`, {
      hint: 'Stop it, or give this one a folder of its own with --data.',
    });
  }
}

/** Returns the schema version. Throws if the file belongs to another program or to a newer hub. */
export function checkSchemaVersion(db: Sqlite.Database, file: string, latest: number): number {
  const isEmpty = db.prepare('select 1 from sqlite_schema').get() === undefined;
  if (!isEmpty && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new AIPError('conflict', `${file} is another program's database.`, { hint: 'Choose a folder with --data.' });
  }
  const version = Number(db.pragma('user_version', { simple: true }));
  if (version <= latest) return version;
  throw new AIPError('conflict', `${file} is from a newer hub (schema ${version}; this one knows ${latest}).`, {
    hint: 'Upgrade the hub, or put back the backup that was made beside the file before that upgrade.',
  });
}

async function migrate(
  db: Sqlite.Database,
  { file, log, migrations, isCopy }: Required<SqliteOptions>,
  version: number,
) {
  if (version === migrations.length) return;
  if (version > 0 && !isCopy) {
    const backup = `${file}.v${version}.backup`;
    rmSync(backup, { force: true });
    db.prepare('vacuum into ?').run(backup);
    chmodSync(backup, 0o600);
    log.info({ backup, from: version, to: migrations.length }, 'upgrading the database');
  }
  // If a step throws, closing the connection rolls all of them back.
  db.exec('begin immediate');
  const schema = new Kysely<unknown>({ dialect: new SqliteDialect({ database: db }) });
  for (const migration of migrations.slice(version)) await migration(schema);
  db.pragma(`application_id = ${APPLICATION_ID}`);
  db.pragma(`user_version = ${migrations.length}`);
  db.exec('commit');
}

function createKysely(prepare: (sql: string) => SqliteStatement): Kysely<Tables> {
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: { prepare, close() {} } }) });
  return withDirectExecutor(db, (sql, parameters) => {
    const statement = prepare(sql);
    if (statement.reader) return { rows: statement.all(parameters) };
    return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
  });
}

function cachedStatements(connection: Sqlite.Database): (sql: string) => SqliteStatement {
  const statements = new Map<string, SqliteStatement>();
  return (sql) => {
    const cached = statements.get(sql);
    if (cached) return cached;
    if (statements.size === CACHED_STATEMENTS) statements.clear();
    // SQLite plans a query anew at every run if its limit is a bare parameter.
    const statement = withFastRowMapping(connection.prepare(sql.replaceAll(' limit ?', ' limit +?')));
    statements.set(sql, statement);
    return statement;
  };
}

/** Builds row objects in JavaScript, which takes half the time that the native module needs. */
function withFastRowMapping(statement: Sqlite.Statement<unknown[], unknown[]>): SqliteStatement {
  if (!statement.reader) return statement;
  const columns = statement.columns().map(({ name }) => name);
  function rowOf(values: unknown[]): Record<string, unknown> {
    const row: Record<string, unknown> = {};
    let index = 0;
    for (const column of columns) row[column] = values[index++];
    return row;
  }
  return {
    reader: true,
    all: (parameters) => statement.raw().all(parameters).map(rowOf),
    run: (parameters) => statement.run(parameters),
    iterate: (parameters) => statement.raw(false).iterate(parameters),
  };
}
