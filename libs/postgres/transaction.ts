import { messageOf } from '@daybook/kernel';
import { DatabaseError, type PoolClient, type QueryResult, type QueryResultRow } from 'pg';

/** How much longer than the server's own limit the client waits before it drops the connection. */
const GRACE_MS = 2000;

/** A standby refuses to begin a transaction that may write, even if it only goes on to read. */
const ON_STANDBY = '0A000';

export interface Mode {
  /** `durable` waits for the disk and any synchronous standby; a crash may undo the last of those that are `lossy`. */
  readonly kind: 'read' | 'durable' | 'lossy';
  /** For each statement, with its waits for locks. */
  readonly statementMs: number;
  /** How long a client that was paused or cut off midway keeps its locks. */
  readonly idleMs: number;
  /** Runs before the transaction takes its snapshot. */
  readonly prelude?: string;
}

/** The transaction may have committed, may yet commit, or has committed without reaching the standby. */
export class CommitInDoubt extends Error {}

export function sqlStateOf(error: unknown): string | undefined {
  return error instanceof DatabaseError ? error.code : undefined;
}

/** Every setting is the transaction's own, since behind PgBouncer the next one may run in another session. */
function opening({ kind, statementMs, idleMs, prelude }: Mode): string {
  return [
    'BEGIN',
    `SET TRANSACTION READ WRITE, ISOLATION LEVEL ${kind === 'read' ? 'REPEATABLE READ' : 'READ COMMITTED'}`,
    `SET LOCAL statement_timeout = ${statementMs}`,
    `SET LOCAL idle_in_transaction_session_timeout = ${idleMs}`,
    'SET LOCAL jit = off',
    ...(prelude === undefined ? [] : [prelude]),
    ...COMMIT_SETTINGS[kind],
  ].join('; ');
}

const COMMIT_SETTINGS: Record<Mode['kind'], readonly string[]> = {
  read: [],
  lossy: ['SET LOCAL synchronous_commit = off'],
  durable: [
    'SET LOCAL client_min_messages = warning',
    `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') <> 'remote_apply'`,
  ],
};

/** Statements are pipelined: all that are sent before one is awaited share a round trip, with BEGIN and COMMIT. */
export class Transaction {
  private failure: Error | undefined;
  private ended = false;
  private warning: string | undefined;
  private readonly onNotice = ({ message }: { readonly message: string | undefined }): void => {
    this.warning = message ?? 'a warning';
  };

  constructor(
    private readonly client: PoolClient,
    private readonly mode: Mode,
  ) {
    client.on('notice', this.onNotice);
    // A failure of the opening is reported by the statement that follows.
    this.send(opening(mode)).catch(() => undefined);
  }

  async query<Row extends QueryResultRow>(text: string, values?: unknown[]): Promise<Row[]> {
    // By now the connection may be another caller's.
    if (this.ended) throw new Error('The transaction has ended.');
    return (await this.send<Row>(text, values)).rows;
  }

  /** Gives the connection back. Unless it rejects with `CommitInDoubt`, a rejection means that nothing was stored. */
  async commit(): Promise<void> {
    this.ended = true;
    const answer = await this.send('COMMIT').catch(() => undefined);
    // A connection that failed is not used again: the name may lead to another server by now.
    this.client.off('notice', this.onNotice).release(this.failure);
    if (this.failure && (answer?.command === 'ROLLBACK' || this.mode.kind === 'read')) throw this.failure;
    if (this.failure) throw new CommitInDoubt(this.failure.message, { cause: this.failure });
    // A commit whose wait for the standby is cancelled succeeds, and only warns.
    if (this.warning !== undefined && this.mode.kind === 'durable') throw new CommitInDoubt(this.warning);
  }

  private async send<Row extends QueryResultRow>(
    text: string,
    values?: unknown[],
  ): Promise<QueryResult<Row>> {
    const { stream } = this.client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    // The server's limit covers neither a silent network nor the wait for a standby.
    const patience = this.mode.statementMs + GRACE_MS;
    const timer = setTimeout(() => {
      this.failure ??= new Error(`PostgreSQL gave no answer within ${patience / 1000} s`);
      stream.destroy();
    }, patience);
    try {
      return await this.client.query<Row>(text, values);
    } catch (error) {
      throw (this.failure ??= explained(error));
    } finally {
      clearTimeout(timer);
    }
  }
}

function explained(error: unknown): Error {
  if (error instanceof DatabaseError && error.code === ON_STANDBY && error.where === undefined)
    return new Error(`the URL must lead to the primary, and not to a standby (${error.message})`);
  return error instanceof Error ? error : new Error(messageOf(error));
}
