import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { STORAGE_FORMAT } from '../commit';
import { newerFormat } from '../errors';

const LOCK_PATIENCE_MS = 10_000;
/** A journal that a long read let grow is cut back to this at its next checkpoint. */
const WAL_LIMIT_BYTES = 64 * 1024 * 1024;

const FORMAT_2_TABLES = `
  CREATE TABLE blocks (last INTEGER PRIMARY KEY, first INTEGER NOT NULL, content BLOB NOT NULL) STRICT;
  CREATE TABLE listings (
    name TEXT NOT NULL,
    last INTEGER NOT NULL,
    events INTEGER NOT NULL,
    PRIMARY KEY (name, last)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE registers (name TEXT PRIMARY KEY, revision INTEGER NOT NULL, value TEXT NOT NULL) STRICT;
  PRAGMA user_version = ${STORAGE_FORMAT};
`;

const NEW_LOG = `
  CREATE TABLE snapshots (stream TEXT PRIMARY KEY, position INTEGER NOT NULL, content BLOB NOT NULL) STRICT;
  CREATE TABLE checkpoints (name TEXT PRIMARY KEY, position INTEGER NOT NULL) STRICT;
  ${FORMAT_2_TABLES}
`;

/**
 * The commits stay where they are, so this takes no time. A server of format 1 that is still running needs `commits`
 * for every read and write of the log, and stops when it is gone.
 */
export const UPGRADE_FROM_FORMAT_1 = `ALTER TABLE commits RENAME TO format_1_commits; ${FORMAT_2_TABLES}`;

/** Opens the log's file, creating it if need be. A file of a newer format is left untouched. */
export async function openLogDatabase(file: string): Promise<Database.Database> {
  mkdirSync(dirname(file), { recursive: true });
  const db = new Database(file);
  try {
    await whenUnlocked(() => prepare(db));
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

function prepare(db: Database.Database): void {
  const format = (): number => db.pragma('user_version', { simple: true }) as number;
  if (format() > STORAGE_FORMAT) throw newerFormat(db.name, format());
  const hasTables = (): boolean => db.prepare('SELECT 1 FROM sqlite_schema').get() !== undefined;
  if (hasTables() && format() === 0) throw new Error(`${db.name} is a database, but not a Daybook log.`);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  // On macOS a plain fsync leaves the data in the drive's cache.
  db.pragma('fullfsync = ON');
  db.pragma('checkpoint_fullfsync = ON');
  db.pragma(`journal_size_limit = ${WAL_LIMIT_BYTES}`);
  if (format() !== 0) return;
  db.transaction(() => {
    if (format() === 0) db.exec(NEW_LOG);
  }).immediate();
}

export type Sql = (text: string) => Database.Statement;

/** Prepares each statement once, when it is first used. */
export function statementsOf(db: Database.Database): Sql {
  const statements = new Map<string, Database.Statement>();
  return (text) => {
    let statement = statements.get(text);
    if (!statement) statements.set(text, (statement = db.prepare(text)));
    return statement;
  };
}

/** Asked in every transaction, since another process may upgrade the file at any time. Refuses a newer one. */
export function formatOf(sql: Sql): number {
  const statement = sql('PRAGMA user_version');
  const format = statement.pluck().get() as number;
  if (format > STORAGE_FORMAT) throw newerFormat(statement.database.name, format);
  return format;
}

/**
 * Tries again every millisecond while another process holds the lock. SQLite's own wait blocks the thread,
 * and backs off so far that it misses the short gaps between a busy rival's writes.
 */
export async function whenUnlocked<T>(attempt: () => T): Promise<T> {
  const deadline = performance.now() + LOCK_PATIENCE_MS;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!sqliteCodeOf(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
    }
    await sleep(1);
  }
}

export function sqliteCodeOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}
