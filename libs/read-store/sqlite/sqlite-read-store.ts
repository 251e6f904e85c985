import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Batch, layoutOf, type Reader, type ReadModel, ReadStore } from '../read-store';
import { BUSY_TIMEOUT_MS, Connection, orUnavailable } from './connection';
import { DirectLine, Lines, ThreadLine } from './lines';
import { FULL, QUICK } from './searcher';
import { SqliteReader } from './sqlite-reader';
import { createTable, writeDocuments } from './tables';

const MAX_READERS = 32;
const MAX_THREADS = 4;
const MAX_WAL_BYTES = 64 * 1024 * 1024;
const TRIM_WAIT_MS = 250;
const TRIM_EVERY_MS = 5000;
const OPEN_ATTEMPTS = 100;

/** The embedded read models. The file can be deleted while Daybook is stopped: it is built again from the log. */
export class SqliteReadStore extends ReadStore {
  private readonly direct: Lines;
  private readonly threads: Lines | undefined;
  private trimAt = 0;

  private constructor(
    private readonly writer: Connection,
    threads: boolean,
  ) {
    super();
    const file = writer.db.name;
    this.direct = new Lines(MAX_READERS, () => new DirectLine(file, threads ? QUICK : FULL));
    this.threads = threads ? new Lines(MAX_THREADS, () => new ThreadLine(file)) : undefined;
  }

  /** With `threads`, a search that proves long is left to another thread. */
  static async open(file: string, { threads = false } = {}): Promise<SqliteReadStore> {
    mkdirSync(dirname(file), { recursive: true });
    const writer = new Connection(file);
    for (let attempt = 1; ; attempt++) {
      try {
        // Two processes that switch a new file to WAL at once get SQLITE_BUSY without SQLite's usual wait.
        writer.db.pragma('journal_mode = WAL');
        break;
      } catch (error) {
        if (attempt === OPEN_ATTEMPTS || !String(error).includes('locked')) throw error;
        await sleep(20);
      }
    }
    // A power cut may lose the last batches with their checkpoints. The log still has them.
    writer.db.pragma('synchronous = NORMAL');
    writer.db.pragma('wal_autocheckpoint = 12000');
    writer.db.pragma(`journal_size_limit = ${MAX_WAL_BYTES}`);
    writer.db.exec(`CREATE TABLE IF NOT EXISTS _read_models (
      name TEXT PRIMARY KEY, layout TEXT NOT NULL, tables TEXT NOT NULL, position INTEGER NOT NULL, hash TEXT NOT NULL
    ) STRICT`);
    return new SqliteReadStore(writer, threads);
  }

  async prepare(model: ReadModel): Promise<void> {
    const isCurrent = (): boolean =>
      this.writer
        .sql('SELECT 1 FROM _read_models WHERE name = ? AND layout = ?')
        .get(model.name, layoutOf(model)) !== undefined;
    if (await orUnavailable(isCurrent)) return;
    await this.inTransaction(() => {
      if (!isCurrent()) this.recreate(model);
    });
  }

  reset(model: ReadModel): Promise<void> {
    return this.inTransaction(() => this.recreate(model));
  }

  /** Most reads are over sooner than a message could reach a thread, so each is first tried on the spot. */
  async read<T>(work: (reader: Reader) => Promise<T>): Promise<T> {
    const { direct, threads } = this;
    let reader: SqliteReader | undefined;
    const attempt = direct.inTransaction((line) => work((reader = new SqliteReader(line))));
    if (!threads) return attempt;
    await attempt.catch(() => undefined);
    return reader?.ranOver ? threads.inTransaction((line) => work(new SqliteReader(line))) : attempt;
  }

  async write({ advances, changes }: Batch): Promise<boolean> {
    await orUnavailable(() => this.trimWal());
    return this.inTransaction(() => {
      const stored = this.writer
        .sql('SELECT position FROM _read_models WHERE name = ? AND layout = ?')
        .pluck();
      if (advances.some(({ model, from }) => stored.get(model.name, layoutOf(model)) !== from)) return false;
      for (const [collection, documents] of changes) writeDocuments(this.writer, collection, documents);
      const advance = this.writer.sql('UPDATE _read_models SET position = ?, hash = ? WHERE name = ?');
      for (const { model, to } of advances) advance.run(to.position, to.hash, model.name);
      return true;
    });
  }

  /** Processes that share the file may all project: `write` lets only one of them store each batch. */
  async lead(): Promise<boolean> {
    return true;
  }

  async close(): Promise<void> {
    await Promise.all([this.direct.close(), this.threads?.close()]);
    this.writer.db.close();
  }

  /** SQLite starts the WAL afresh only at a moment without readers, and overlapping queries may leave none. */
  private trimWal(): void {
    const { db } = this.writer;
    const size = statSync(`${db.name}-wal`, { throwIfNoEntry: false })?.size ?? 0;
    if (size <= 2 * MAX_WAL_BYTES || performance.now() < this.trimAt) return;
    this.trimAt = performance.now() + TRIM_EVERY_MS;
    db.pragma(`busy_timeout = ${TRIM_WAIT_MS}`);
    try {
      db.pragma('wal_checkpoint(TRUNCATE)');
    } finally {
      db.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  private recreate(model: ReadModel): void {
    const { db } = this.writer;
    const tables = model.collections.map(({ name }) => name);
    const former = db.prepare('SELECT value FROM _read_models, json_each(tables) WHERE name = ?').pluck();
    for (const table of [...(former.all(model.name) as string[]), ...tables])
      db.exec(`DROP TABLE IF EXISTS "${table}"`);
    for (const collection of model.collections) createTable(this.writer, collection);
    const register = db.prepare(`INSERT OR REPLACE INTO _read_models VALUES (?, ?, ?, 0, '')`);
    register.run(model.name, layoutOf(model), JSON.stringify(tables));
  }

  private inTransaction<T>(work: () => T): Promise<T> {
    return orUnavailable(() => this.writer.db.transaction(work).immediate());
  }
}
