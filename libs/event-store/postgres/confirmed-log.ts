import { messageOf, present, type ProblemError } from '@daybook/kernel';
import { type Database, Parameters, READ, WRITE } from '@daybook/postgres';
import { GENESIS_HASH } from '../commit';
import { logShrank, newerFormat, storeUnavailable } from '../errors';
import { STORAGE_FORMAT } from '../event-store';
import { holds, type Mark } from './tables';

interface Head extends Mark {
  readonly format: number;
  readonly continues: boolean;
  readonly replicated: boolean;
}

/**
 * Reads nothing that a failover could take back. PostgreSQL shows a commit that the synchronous standby lacks if the
 * wait for it was cancelled, or ended by a crash. So each read also takes the head, and a head that is new to this
 * process counts only once a later commit has reached the standby, which receives them in order.
 */
export class ConfirmedLog {
  private newest: Mark = { position: 0, hash: GENESIS_HASH };
  private confirming: { readonly hash: string; readonly done: Promise<void> } | undefined;

  constructor(private readonly db: Database) {}

  /** The latest commit that is known to be durable. */
  get known(): Mark {
    return this.newest;
  }

  advance({ position, hash }: Mark): void {
    if (position > this.newest.position) this.newest = { position, hash };
  }

  async head(): Promise<number> {
    const { known } = this;
    const [head] = await this.db.run<Head>(READ, ...this.headStatement(known)).catch(unavailable);
    return this.accept(present(head, "the book's row"), known, 0);
  }

  /** One round trip, and another for a head that must be confirmed. */
  async read<Row extends object>(text: string, values: unknown[], freshAs = 0): Promise<Row[]> {
    const { known } = this;
    const transaction = await this.db.begin(READ).catch(unavailable);
    const [rows, [head]] = await Promise.all([
      transaction.query<Row>(text, values),
      transaction.query<Head>(...this.headStatement(known)),
      transaction.commit(),
    ]).catch(unavailable);
    await this.accept(present(head, "the book's row"), known, freshAs);
    return rows;
  }

  private headStatement(known: Mark): [text: string, values: unknown[]] {
    const parameters = new Parameters();
    const text = `SELECT format, position, hash, ${holds(this.db.schema, known, parameters)} AS continues,
      current_setting('synchronous_standby_names') <> '' AS replicated FROM ${this.db.schema}.book`;
    return [text, parameters.values];
  }

  private async accept(head: Head, known: Mark, freshAs: number): Promise<number> {
    if (head.format > STORAGE_FORMAT) throw newerFormat(`The schema ${this.db.schema}`, head.format);
    const reached = Math.max(known.position, freshAs);
    if (head.position < reached) throw logShrank(head.position, reached);
    if (!head.continues) throw replaced(known);
    if (head.replicated && head.hash !== known.hash && head.hash !== this.newest.hash)
      await this.confirm(head);
    this.advance(head);
    return head.position;
  }

  private confirm(head: Mark): Promise<void> {
    if (this.confirming?.hash === head.hash) return this.confirming.done;
    const done = this.commitAfter(head).finally(() => {
      if (this.confirming?.done === done) this.confirming = undefined;
    });
    this.confirming = { hash: head.hash, done };
    return done;
  }

  /** Only a transaction that changes something waits for the standby. By now it may run on another primary. */
  private async commitAfter(head: Mark): Promise<void> {
    const { schema } = this.db;
    const parameters = new Parameters();
    const text = `UPDATE ${schema}.confirmations SET count = count + 1 WHERE ${holds(schema, head, parameters)} RETURNING 1`;
    const rows = await this.db.run(WRITE, text, parameters.values).catch((error: unknown) => {
      throw storeUnavailable(`the standby has not confirmed position ${head.position} (${messageOf(error)})`);
    });
    if (rows.length === 0) throw replaced(head);
  }
}

function replaced({ position }: Mark): ProblemError {
  return storeUnavailable(
    `the log no longer has the commit that ended at ${position}. It was cut or replaced`,
  );
}

export function unavailable(cause: unknown): never {
  throw storeUnavailable(cause);
}
