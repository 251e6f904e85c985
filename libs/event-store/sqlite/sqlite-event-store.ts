import { ProblemError } from '@daybook/kernel';
import type Database from 'better-sqlite3';
import { type Commit, type IndexedCommit, lastPositionOf, STORAGE_FORMAT, storedBytes } from '../commit';
import { logShrank, storeUnavailable } from '../errors';
import { type EventFilter, EventStore, type Register, type Snapshot, type StoredEvent } from '../event-store';
import { formatOf, openLogDatabase, type Sql, statementsOf } from './database';
import { headOf, partsOf } from './layout';
import type { LogPart } from './log-part';
import { LogWriter, type Writer } from './log-writer';
import { ThreadedWriter } from './threaded-writer';

/** The embedded log: one SQLite file in WAL mode, flushed at every append. Several processes may share it. */
export class SqliteEventStore extends EventStore {
  readonly maxAppendSize = 4 * 1024 * 1024;
  private readonly sql: Sql;
  private format = 0;
  private parts: LogPart[] = [];
  /** After a conflict the writer holds the write lock, and only a call to it lets go early. */
  private holdsTurn = false;

  private constructor(
    private readonly db: Database.Database,
    private readonly writer: Writer,
  ) {
    super();
    this.sql = statementsOf(db);
  }

  static async open(file: string, { threads = false } = {}): Promise<SqliteEventStore> {
    const db = await openLogDatabase(file);
    return new SqliteEventStore(db, threads ? new ThreadedWriter(file) : await LogWriter.open(file));
  }

  head(): Promise<number> {
    return this.read(() => headOf(this.parts));
  }

  async append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'> {
    if (commits.length === 0 && !this.holdsTurn && (await this.head()) === after) return 'appended';
    const outcome = await this.writer.append(after, commits);
    this.holdsTurn = outcome === 'conflict';
    return outcome;
  }

  readCommits(after: number, eventLimit: number, maxBytes = Infinity): Promise<Commit[]> {
    return this.read(() => {
      const commits: Commit[] = [];
      let bytes = 0;
      for (const part of this.parts) {
        for (const commit of part.commits(after)) {
          commits.push(commit);
          bytes += storedBytes(commit);
          if (lastPositionOf(commit) >= after + eventLimit || bytes >= maxBytes) return commits;
        }
      }
      return commits;
    });
  }

  readEvents(filter: EventFilter): Promise<StoredEvent[]> {
    const { upTo = Number.MAX_SAFE_INTEGER, limit, maxBytes = Infinity, freshAs, newestFirst } = filter;
    return this.read(() => {
      if (freshAs !== undefined) this.checkReached(freshAs);
      const events: StoredEvent[] = [];
      if (limit < 1) return events;
      let bytes = 0;
      for (const part of newestFirst ? this.parts.toReversed() : this.parts) {
        for (const event of part.events({ ...filter, upTo })) {
          bytes += Buffer.byteLength(event.body);
          if (events.push(event) >= limit || bytes >= maxBytes) return events;
        }
      }
      return events;
    });
  }

  override streamHeads(streams: readonly string[], upTo: number): Promise<Map<string, number>> {
    return this.read(() => {
      this.checkReached(upTo);
      const heads = new Map<string, number>();
      for (const part of this.parts) {
        for (const stream of streams) {
          const position = part.streamHead(stream, upTo);
          if (position !== undefined) heads.set(stream, position);
        }
      }
      return heads;
    });
  }

  override async markFormat(): Promise<void> {
    if ((await this.read(() => this.format)) < STORAGE_FORMAT) await this.writer.markFormat();
  }

  loadSnapshot(stream: string): Promise<Snapshot | undefined> {
    const query = 'SELECT stream, position, content FROM snapshots WHERE stream = ?';
    return this.read(() => this.sql(query).get(stream) as Snapshot | undefined);
  }

  saveSnapshots(snapshots: readonly Snapshot[]): Promise<void> {
    return this.writer.saveSnapshots(snapshots);
  }

  loadCheckpoint(name: string): Promise<number> {
    const query = 'SELECT coalesce(max(position), 0) FROM checkpoints WHERE name = ?';
    return this.read(() => this.sql(query).pluck().get(name) as number);
  }

  saveCheckpoint(name: string, position: number): Promise<void> {
    return this.writer.saveCheckpoint(name, position);
  }

  override loadRegister(name: string): Promise<Register | undefined> {
    const query = 'SELECT revision, value FROM registers WHERE name = ?';
    return this.read(() =>
      this.format === 1 ? undefined : (this.sql(query).get(name) as Register | undefined),
    );
  }

  override replaceRegister(name: string, revision: number, value: string): Promise<boolean> {
    return this.writer.replaceRegister(name, revision, value);
  }

  async close(): Promise<void> {
    await this.writer.close();
    this.db.close();
  }

  private checkReached(position: number): void {
    const head = headOf(this.parts);
    if (head < position) throw logShrank(head, position);
  }

  /** In one transaction, so that the layout cannot change between its check and the query. */
  private async read<T>(query: () => T): Promise<T> {
    try {
      this.sql('BEGIN').run();
      const format = formatOf(this.sql);
      if (format !== this.format) [this.parts, this.format] = [partsOf(this.sql, format), format];
      return query();
    } catch (error) {
      throw error instanceof ProblemError ? error : storeUnavailable(error);
    } finally {
      if (this.db.open && this.db.inTransaction) this.sql('ROLLBACK').run();
    }
  }
}
