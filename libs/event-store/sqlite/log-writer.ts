import { ProblemError } from '@daybook/kernel';
import type Database from 'better-sqlite3';
import { type IndexedCommit, STORAGE_FORMAT } from '../commit';
import { outcomeUnknown, storeUnavailable } from '../errors';
import type { EventStore, Snapshot } from '../event-store';
import { blocksOf } from './block';
import {
  formatOf,
  openLogDatabase,
  type Sql,
  sqliteCodeOf,
  statementsOf,
  UPGRADE_FROM_FORMAT_1,
  whenUnlocked,
} from './database';
import { headOf, partsOf } from './layout';
import type { LogPart } from './log-part';

export type Writer = Pick<
  EventStore,
  'append' | 'saveSnapshots' | 'saveCheckpoint' | 'replaceRegister' | 'markFormat' | 'close'
>;

/** How long the loser of a conflict keeps the write lock while it decides again. */
const TURN_MS = 250;
/** These fail before the commit record is whole, so nothing was written. */
const CERTAIN_FAILURES = new Set(['SQLITE_FULL', 'SQLITE_IOERR_WRITE']);

/** The writing half of the SQLite log, on a connection of its own. */
export class LogWriter implements Writer {
  private readonly sql: Sql;
  private parts: LogPart[] | undefined;
  private turn: NodeJS.Timeout | undefined;

  private constructor(private readonly db: Database.Database) {
    db.pragma('busy_timeout = 0');
    db.pragma('wal_autocheckpoint = 8000');
    // A commit that has split a page walks the whole cache, and most do.
    db.pragma('cache_size = -4000');
    this.sql = statementsOf(db);
  }

  static async open(file: string): Promise<LogWriter> {
    return new LogWriter(await openLogDatabase(file));
  }

  append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'> {
    return this.write(() => {
      if (headOf((this.parts ??= partsOf(this.sql, STORAGE_FORMAT))) !== after) return 'conflict';
      const insert = this.sql('INSERT INTO blocks (last, first, content) VALUES (?, ?, ?)');
      const list = this.sql('INSERT INTO listings (name, last, events) VALUES (?, ?, ?)');
      for (const { first, last, content, listings } of blocksOf(commits)) {
        insert.run(last, first, content);
        for (const [name, events] of listings) list.run(name, last, events);
      }
      return 'appended';
    });
  }

  saveSnapshots(snapshots: readonly Snapshot[]): Promise<void> {
    const save = `
      INSERT INTO snapshots (stream, position, content) VALUES (?, ?, ?)
      ON CONFLICT DO UPDATE SET position = excluded.position, content = excluded.content
      WHERE excluded.position >= position`;
    return this.write(() => {
      for (const { stream, position, content } of snapshots) this.sql(save).run(stream, position, content);
    });
  }

  async saveCheckpoint(name: string, position: number): Promise<void> {
    const save = `
      INSERT INTO checkpoints (name, position) VALUES (?, ?)
      ON CONFLICT DO UPDATE SET position = max(position, excluded.position)`;
    await this.write(() => this.sql(save).run(name, position));
  }

  replaceRegister(name: string, revision: number, value: string): Promise<boolean> {
    const replace =
      revision === 0
        ? 'INSERT INTO registers (name, revision, value) VALUES (:name, 1, :value) ON CONFLICT DO NOTHING'
        : 'UPDATE registers SET revision = revision + 1, value = :value WHERE name = :name AND revision = :revision';
    return this.write(() => this.sql(replace).run({ name, revision, value }).changes === 1);
  }

  /** Any write upgrades the file, within its transaction. */
  markFormat(): Promise<void> {
    return this.write(() => undefined);
  }

  async close(): Promise<void> {
    clearTimeout(this.turn);
    this.db.close();
  }

  /** A conflict leaves the empty transaction open for a while, or a busy rival would win every retry. */
  private async write<Outcome>(work: () => Outcome): Promise<Outcome> {
    const progress = { committing: false };
    try {
      return await whenUnlocked(() => {
        clearTimeout(this.turn);
        if (!this.db.inTransaction) this.sql('BEGIN IMMEDIATE').run();
        if (formatOf(this.sql) === 1) this.db.exec(UPGRADE_FROM_FORMAT_1);
        const outcome = work();
        progress.committing = outcome !== 'conflict';
        if (progress.committing) this.sql('COMMIT').run();
        else this.turn = setTimeout(() => this.rollBack(), TURN_MS).unref();
        return outcome;
      });
    } catch (error) {
      this.rollBack();
      if (error instanceof ProblemError) throw error;
      const mayHaveLanded = progress.committing && !CERTAIN_FAILURES.has(sqliteCodeOf(error));
      throw mayHaveLanded ? outcomeUnknown(error) : storeUnavailable(error);
    }
  }

  private rollBack(): void {
    this.parts = undefined;
    if (this.db.open && this.db.inTransaction) this.db.exec('ROLLBACK');
  }
}
