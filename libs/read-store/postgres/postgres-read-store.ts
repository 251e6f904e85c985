import { setTimeout as sleep } from 'node:timers/promises';
import { Database, type Mode, READ, sqlStateOf, WRITE } from '@daybook/postgres';
import { type Batch, layoutOf, type Reader, type ReadModel, ReadStore } from '../read-store';
import { PostgresReader, unavailable } from './postgres-reader';
import { createCatalog, recreateStatement } from './tables';
import { writeStatement } from './write-statement';

/** A reader that is busy elsewhere shows this often that it is alive. One that is paused loses its transaction. */
const HEARTBEAT_MS = READ.idleMs / 4;

/** Queries queue behind a wait for the lock, so it is short and repeated, for longer than a paused reader lasts. */
const RECREATE: Mode = { ...WRITE, statementMs: 30_000, prelude: "SET LOCAL lock_timeout = '500ms'" };
const RECREATE_ATTEMPTS = 40;
const RECREATE_PAUSE_MS = 250;
const LOCK_NOT_AVAILABLE = '55P03';

/** The read models in a schema of PostgreSQL. */
export class PostgresReadStore extends ReadStore {
  private readonly reading: Mode;
  private readonly writing: Mode;

  private constructor(private readonly db: Database) {
    super();
    const prelude = `LOCK TABLE ${db.schema}.read_models IN ACCESS SHARE MODE`;
    this.reading = { ...READ, prelude };
    // A crash may lose the last batches with their checkpoints. The log still has them.
    this.writing = { ...WRITE, kind: 'lossy', statementMs: 30_000, prelude };
  }

  static async open(url: string, book: string): Promise<PostgresReadStore> {
    const db = new Database(url, book);
    await createCatalog(db).catch(async (error: unknown) => {
      await db.close();
      unavailable(error);
    });
    return new PostgresReadStore(db);
  }

  async prepare(model: ReadModel): Promise<void> {
    const text = `SELECT FROM ${this.db.schema}.read_models WHERE name = $1 AND layout = $2`;
    const current = await this.db.run(READ, text, [model.name, layoutOf(model)]).catch(unavailable);
    if (current.length === 0) await this.recreate(recreateStatement(this.db.schema, model, true));
  }

  reset(model: ReadModel): Promise<void> {
    return this.recreate(recreateStatement(this.db.schema, model, false));
  }

  async read<T>(work: (reader: Reader) => Promise<T>): Promise<T> {
    const transaction = await this.db.begin(this.reading).catch(unavailable);
    const heartbeat = setInterval(
      () => void transaction.query('SELECT').catch(() => undefined),
      HEARTBEAT_MS,
    );
    try {
      return await work(new PostgresReader(transaction, this.db.schema));
    } finally {
      clearInterval(heartbeat);
      // What was read stands however the transaction ends, so the answer does not wait for that.
      transaction.commit().catch(() => undefined);
    }
  }

  async write(batch: Batch): Promise<boolean> {
    const rows = await this.db.run(this.writing, ...writeStatement(this.db.schema, batch)).catch(unavailable);
    return rows.length > 0;
  }

  /** Every server may project: `write` lets only one of them store each batch, and none waits for one that stalls. */
  async lead(): Promise<boolean> {
    return true;
  }

  close(): Promise<void> {
    return this.db.close();
  }

  private async recreate(statement: string): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        await this.db.run(RECREATE, statement);
        return;
      } catch (error) {
        if (sqlStateOf(error) !== LOCK_NOT_AVAILABLE || attempt === RECREATE_ATTEMPTS) unavailable(error);
      }
      await sleep(RECREATE_PAUSE_MS);
    }
  }
}
