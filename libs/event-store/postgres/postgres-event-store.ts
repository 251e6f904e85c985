import {
  byteaArray,
  bytesOf,
  CommitInDoubt,
  Database,
  indexKeyOf,
  Parameters,
  WRITE,
} from '@daybook/postgres';
import { type Commit, type IndexedCommit, lastPositionOf } from '../commit';
import { outcomeUnknown, storeUnavailable } from '../errors';
import {
  type EventFilter,
  EventStore,
  type Register,
  type Snapshot,
  STORAGE_FORMAT,
  type StoredEvent,
} from '../event-store';
import { ConfirmedLog, unavailable } from './confirmed-log';
import { appendStatement, createTables } from './tables';

const UNBOUNDED = Number.MAX_SAFE_INTEGER;
/** In hexadecimal, a larger snapshot would near the longest string that Node can make. */
const MAX_SNAPSHOT_BYTES = 200 * 1024 * 1024;

type Stored<Fields extends string> = Readonly<Record<Fields, Buffer>>;

/** The log in a schema of PostgreSQL. Every call is one round trip, and leaves nothing in its session. */
export class PostgresEventStore extends EventStore {
  readonly maxAppendSize = 4 * 1024 * 1024;
  private readonly log: ConfirmedLog;
  private readonly schema: string;

  private constructor(private readonly db: Database) {
    super();
    this.log = new ConfirmedLog(db);
    this.schema = db.schema;
  }

  static async open(url: string, book: string): Promise<PostgresEventStore> {
    const store = new PostgresEventStore(new Database(url, book));
    try {
      await createTables(store.db).catch(unavailable);
      await store.head();
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  static async exists(url: string, book: string): Promise<boolean> {
    const db = new Database(url, book);
    return db
      .hasTable('book')
      .catch(unavailable)
      .finally(() => db.close());
  }

  head(): Promise<number> {
    return this.log.head();
  }

  async append(after: number, commits: readonly IndexedCommit[]): Promise<'appended' | 'conflict'> {
    const last = commits.at(-1);
    if (!last) return (await this.head()) === after ? 'appended' : 'conflict';
    const end = { position: lastPositionOf(last), hash: last.hash };
    if (!(await this.write(...appendStatement(this.schema, commits, { after, known: this.log.known, end }))))
      return 'conflict';
    this.log.advance(end);
    return 'appended';
  }

  async readCommits(after: number, eventLimit: number, maxBytes = UNBOUNDED): Promise<Commit[]> {
    type Row = Stored<'header' | 'receipts'> & { first: number; hash: string; events: Buffer | null };
    const rows = await this.log.read<Row>(
      `SELECT first, hash, header, receipts, (
         SELECT string_agg(body, decode('0a', 'hex') ORDER BY position) FROM ${this.schema}.events
         WHERE position BETWEEN first AND last
       ) AS events
       FROM (
         SELECT *, sum(bytes) OVER (ORDER BY last) - bytes AS bytes_before FROM ${this.schema}.commits
         WHERE last > $1 AND last <= coalesce((SELECT min(last) FROM ${this.schema}.commits WHERE last >= $2), $2)
         ORDER BY last LIMIT $3
       ) AS page
       WHERE bytes_before < $4 ORDER BY last`,
      [after, after + eventLimit, eventLimit, Math.max(maxBytes, 1)],
    );
    return rows.map(({ first, header, events, receipts, hash }) => ({
      first,
      header: header.toString(),
      events: events?.toString().split('\n') ?? [],
      receipts: receipts.toString(),
      hash,
    }));
  }

  async readEvents(filter: EventFilter): Promise<StoredEvent[]> {
    const { after, upTo = UNBOUNDED, stream, type, limit, maxBytes = UNBOUNDED, freshAs } = filter;
    const { schema } = this;
    const parameters = new Parameters();
    const number = (value: number): string => parameters.add(value, 'bigint');
    const equals = (column: string, name: string | undefined): string =>
      name === undefined ? 'true' : `${column} = ${parameters.add(indexKeyOf(name), 'bytea')}`;
    // OFFSET keeps the planner from a merge join, which would walk the whole log beside a short stream.
    const source =
      stream === undefined
        ? `${schema}.events`
        : `${schema}.stream_events AS listed,
           LATERAL (SELECT type, body FROM ${schema}.events WHERE position = listed.position OFFSET 0) AS event`;
    const order = `ORDER BY position ${filter.newestFirst ? 'DESC' : ''}`;
    const rows = await this.log.read<Stored<'body'> & { position: number; header: Buffer | null }>(
      `SELECT position, body,
         (SELECT header FROM ${schema}.commits WHERE last >= position ORDER BY last LIMIT 1) AS header
       FROM (
         SELECT *, sum(length(body)) OVER (${order}) - length(body) AS bytes_before FROM (
           SELECT position, body FROM ${source}
           WHERE position > ${number(after)} AND position <= ${number(upTo)}
             AND ${equals('stream', stream)} AND ${equals('type', type)}
           ${order} LIMIT ${number(limit)}
         ) AS matching
       ) AS page
       WHERE bytes_before < ${number(Math.max(maxBytes, 1))} ${order}`,
      parameters.values,
      freshAs,
    );
    return rows.map(({ position, header, body }) => ({
      position,
      header: header?.toString() ?? '',
      body: body.toString(),
    }));
  }

  override async streamHeads(streams: readonly string[], upTo: number): Promise<Map<string, number>> {
    const rows = await this.log.read<{ number: number; position: number }>(
      `SELECT number, position FROM unnest($1::bytea[]) WITH ORDINALITY AS asked (name, number), LATERAL (
         SELECT position FROM ${this.schema}.stream_events WHERE stream = name AND position <= $2
         ORDER BY position DESC LIMIT 1
       ) AS last`,
      [byteaArray(streams.map(indexKeyOf)), upTo],
      upTo,
    );
    return new Map(rows.map(({ number, position }) => [streams[number - 1] ?? '', position]));
  }

  override async markFormat(): Promise<void> {
    await this.write(`UPDATE ${this.schema}.book SET format = $1 WHERE format < $1`, [STORAGE_FORMAT]);
  }

  async loadSnapshot(stream: string): Promise<Snapshot | undefined> {
    const row = await this.load<{ position: number; content: Buffer }>('snapshots', 'stream', stream);
    return row && { stream, position: row.position, content: row.content };
  }

  async saveSnapshots(snapshots: readonly Snapshot[]): Promise<void> {
    const kept = snapshots.filter(({ content }) => content.length <= MAX_SNAPSHOT_BYTES);
    await this.write(
      `INSERT INTO ${this.schema}.snapshots AS stored
       SELECT DISTINCT ON (stream) * FROM unnest($1::bytea[], $2::bigint[], $3::bytea[]) AS given (stream, position)
       ORDER BY stream, position DESC
       ON CONFLICT (stream) DO UPDATE SET position = excluded.position, content = excluded.content
       WHERE excluded.position >= stored.position`,
      [
        byteaArray(kept.map(({ stream }) => indexKeyOf(stream))),
        kept.map(({ position }) => position),
        byteaArray(kept.map(({ content }) => content)),
      ],
    );
  }

  async loadCheckpoint(name: string): Promise<number> {
    return (await this.load<{ position: number }>('checkpoints', 'name', name))?.position ?? 0;
  }

  async saveCheckpoint(name: string, position: number): Promise<void> {
    await this.write(
      `INSERT INTO ${this.schema}.checkpoints AS stored VALUES ($1, $2)
       ON CONFLICT (name) DO UPDATE SET position = greatest(stored.position, excluded.position)`,
      [indexKeyOf(name), position],
    );
  }

  override async loadRegister(name: string): Promise<Register | undefined> {
    const row = await this.load<{ revision: number; value: Buffer }>('registers', 'name', name);
    return row && { revision: row.revision, value: row.value.toString() };
  }

  override replaceRegister(name: string, revision: number, value: string): Promise<boolean> {
    const change =
      revision === 0
        ? `INSERT INTO ${this.schema}.registers VALUES ($1, $2::bigint + 1, $3) ON CONFLICT DO NOTHING`
        : `UPDATE ${this.schema}.registers SET revision = revision + 1, value = $3 WHERE name = $1 AND revision = $2`;
    return this.write(`${change} RETURNING 1`, [indexKeyOf(name), revision, bytesOf(value)]);
  }

  close(): Promise<void> {
    return this.db.close();
  }

  private async load<Row extends object>(table: string, key: string, name: string): Promise<Row | undefined> {
    const text = `SELECT * FROM ${this.schema}.${table} WHERE ${key} = $1`;
    return (await this.log.read<Row>(text, [indexKeyOf(name)]))[0];
  }

  /** Whether the statement gave a row. */
  private async write(text: string, values: unknown[]): Promise<boolean> {
    try {
      return (await this.db.run(WRITE, text, values)).length > 0;
    } catch (error) {
      throw error instanceof CommitInDoubt ? outcomeUnknown(error) : storeUnavailable(error);
    }
  }
}
