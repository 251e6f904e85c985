import { messageOf } from '@daybook/kernel';
import { escapeIdentifier, escapeLiteral, Pool, type QueryResultRow, TypeOverrides, types } from 'pg';
import { type Mode, Transaction } from './transaction';

const MAX_CONNECTIONS = 8;
const CONNECT_MS = 5000;
/** PostgreSQL would cut a longer name short, and two books could then share a schema. */
const MAX_NAME_BYTES = 63;

export const READ: Mode = { kind: 'read', statementMs: 10_000, idleMs: 10_000 };
export const WRITE: Mode = { kind: 'durable', statementMs: 5000, idleMs: 2000 };

/** One book's schema, and the connections to it. */
export class Database {
  /** Quoted for SQL. */
  readonly schema: string;
  private readonly name: string;
  private readonly pool: Pool;
  private closing: Promise<void> | undefined;

  constructor(url: string, book: string) {
    this.name = `daybook_${book}`;
    if (Buffer.byteLength(this.name) > MAX_NAME_BYTES)
      throw new Error(`The schema ${this.name} would have a name of more than ${MAX_NAME_BYTES} bytes.`);
    this.schema = escapeIdentifier(this.name);
    // The driver's own parsers are shared with the application around Daybook, which may have changed them.
    const parsers = new TypeOverrides();
    parsers.setTypeParser(types.builtins.INT8, Number);
    parsers.setTypeParser(types.builtins.NUMERIC, String);
    this.pool = new Pool({
      connectionString: asLibpqReadsIt(url),
      fallback_application_name: 'daybook',
      max: MAX_CONNECTIONS,
      connectionTimeoutMillis: CONNECT_MS,
      keepAlive: true,
      pipeline: true,
      types: parsers,
    });
    // A broken connection fails its statements and leaves the pool. Unheard, its event would end the process too.
    this.pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  }

  /** The caller must `commit`, whatever happens. */
  async begin(mode: Mode): Promise<Transaction> {
    try {
      return new Transaction(await this.pool.connect(), mode);
    } catch (error) {
      // A name with several addresses fails with an error for each, and no message of its own.
      const reason = error instanceof AggregateError ? (error.errors as unknown[])[0] : error;
      throw new Error(`no connection to PostgreSQL (${messageOf(reason)})`, { cause: error });
    }
  }

  /** One statement as a transaction, in one round trip. */
  async run<Row extends QueryResultRow>(mode: Mode, text: string, values?: unknown[]): Promise<Row[]> {
    const transaction = await this.begin(mode);
    const rows = transaction.query<Row>(text, values);
    await Promise.all([rows.catch(() => undefined), transaction.commit()]);
    return rows;
  }

  async hasTable(table: string): Promise<boolean> {
    return (await this.run(READ, this.lookUp(table))).length > 0;
  }

  /** Runs `definitions` unless the table, which is one of them, exists. Any number of servers may do so at once. */
  async createOnce(table: string, definitions: string): Promise<void> {
    if (await this.hasTable(table)) return;
    const name = escapeLiteral(this.name);
    // CREATE SCHEMA IF NOT EXISTS needs the right to create one, even where it is there.
    const block = `BEGIN
      PERFORM pg_advisory_xact_lock(hashtextextended(${name}, 0));
      IF NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = ${name}) THEN CREATE SCHEMA ${this.schema}; END IF;
      IF NOT EXISTS (${this.lookUp(table)}) THEN ${definitions} END IF;
    END`;
    await this.run({ ...WRITE, statementMs: 20_000 }, `DO ${escapeLiteral(block)}`);
  }

  close(): Promise<void> {
    return (this.closing ??= this.pool.end());
  }

  private lookUp(table: string): string {
    return `SELECT FROM pg_tables WHERE schemaname = ${escapeLiteral(this.name)} AND tablename = ${escapeLiteral(table)}`;
  }
}

/** Left to itself, the driver reads every `sslmode` as `verify-full`, and refuses URLs that psql takes. */
function asLibpqReadsIt(url: string): string {
  const differs = /[?&]sslmode=(prefer|require|verify-ca)\b/.test(url) && !url.includes('uselibpqcompat=');
  return differs ? `${url}&uselibpqcompat=true` : url;
}
