import { type Condition, Decimal } from '@daybook/kernel';
import { byteaArray, bytesOf, escapeIdentifier, indexKeyOf, type Transaction } from '@daybook/postgres';
import {
  type Checkpoint,
  type Collection,
  type Document,
  type Found,
  type KeyOf,
  layoutOf,
  NO_CHECKPOINT,
  type Reader,
  type ReadModel,
  readStoreUnavailable,
  type Search,
} from '../read-store';
import { indexedColumn, tableOf } from './tables';
import { isIndexedWhole, WhereClause } from './where';

const EVERYTHING: Condition = { all: [] };

interface DocumentRow {
  readonly _document: Buffer;
}

export function unavailable(cause: unknown): never {
  throw readStoreUnavailable(cause);
}

export class PostgresReader implements Reader {
  constructor(
    private readonly transaction: Transaction,
    private readonly schema: string,
  ) {}

  async checkpoint(model: ReadModel): Promise<Checkpoint> {
    const [stored] = await this.query<Checkpoint>(
      `SELECT position, hash FROM ${this.schema}.read_models WHERE name = $1 AND layout = $2`,
      [model.name, layoutOf(model)],
    );
    return stored ?? NO_CHECKPOINT;
  }

  async get<Doc extends Document>(collection: Collection<Doc>, id: string): Promise<Doc | undefined> {
    return (await this.getMany(collection, [id])).get(id);
  }

  async getMany<Doc extends Document>(
    collection: Collection<Doc>,
    ids: readonly string[],
  ): Promise<Map<string, Doc>> {
    if (ids.length === 0) return new Map();
    const rows = await this.query<DocumentRow & { number: number }>(
      `SELECT number, _document FROM unnest($1::bytea[]) WITH ORDINALITY AS asked (_key, number), LATERAL (
         SELECT _document FROM ${tableOf(this.schema, collection)} WHERE ${indexedColumn(collection, 'id')} = _key LIMIT 1
       ) AS found`,
      [byteaArray(ids.map(indexKeyOf))],
    );
    return new Map(rows.map((row) => [ids[row.number - 1] ?? '', documentOf(row) as Doc]));
  }

  /** Indexes order long texts that begin alike by their hashes, so a page that meets a long one is sorted in full. */
  async find<Doc extends Document>(collection: Collection<Doc>, search: Search<Doc>): Promise<Found<Doc>> {
    if ((search.after ?? []).every(isIndexedWhole)) {
      const found = await this.page(collection, search, (key) => indexedColumn(collection, key));
      if (found.every((document) => search.orderBy.every((key) => isIndexedWhole(document[key]))))
        return found;
    }
    return this.page(collection, search, escapeIdentifier);
  }

  async count(collection: Collection, where?: Condition): Promise<number> {
    return Number(await this.aggregate('count(*)', collection, where));
  }

  async sum<Doc extends Document>(
    collection: Collection<Doc>,
    key: KeyOf<Doc>,
    where?: Condition,
  ): Promise<Decimal> {
    return new Decimal(await this.aggregate(`sum(${escapeIdentifier(key)})`, collection, where));
  }

  private async page<Doc extends Document>(
    collection: Collection<Doc>,
    {
      where = EVERYTHING,
      orderBy,
      descending,
      after = [],
      limit,
      maxBytes = Number.MAX_SAFE_INTEGER,
    }: Search<Doc>,
    columnOf: (key: string) => string,
  ): Promise<Found<Doc>> {
    const clause = new WhereClause(collection);
    const { parameters } = clause;
    const columns = orderBy.map((key) => columnOf(key));
    const last = after.map((value) =>
      typeof value === 'string' ? parameters.add(bytesOf(value), 'bytea') : parameters.add(value, 'bigint'),
    );
    const beyond =
      last.length > 0 ? `(${columns.join()}) ${descending ? '<' : '>'} (${last.join()})` : 'true';
    const order = `ORDER BY ${columns.map((_, at) => `_order_${at} ${descending ? 'DESC' : ''}`).join()}`;
    // Every match has the keys of the order. Saying so admits an index that leaves out those that lack them.
    const rows = await this.query<DocumentRow & { bytes: number }>(
      `SELECT _document, bytes FROM (
         SELECT *, sum(length(_document)) OVER (${order}) AS bytes FROM (
           SELECT _document, ${columns.map((column, at) => `${column} AS _order_${at}`).join()}
           FROM ${tableOf(this.schema, collection)}
           WHERE ${clause.of(where)} AND ${beyond} AND ${columns[0] ?? 'true'} IS NOT NULL
           ${order} LIMIT ${parameters.add(limit, 'bigint')}
         ) AS matching
       ) AS page
       WHERE bytes - length(_document) <= ${parameters.add(maxBytes, 'bigint')} ${order}`,
      parameters.values,
    );
    const found: Found<Doc> = rows.map((row) => documentOf(row) as Doc);
    if ((rows.at(-1)?.bytes ?? 0) > maxBytes) found.isCut = true;
    return found;
  }

  private async aggregate(expression: string, collection: Collection, where = EVERYTHING): Promise<string> {
    const clause = new WhereClause(collection);
    const [row] = await this.query<{ result: string | null }>(
      `SELECT ${expression}::text AS result FROM ${tableOf(this.schema, collection)} WHERE ${clause.of(where)}`,
      clause.parameters.values,
    );
    return row?.result ?? '0';
  }

  private query<Row extends object>(text: string, values: unknown[]): Promise<Row[]> {
    return this.transaction.query<Row>(text, values).catch(unavailable);
  }
}

function documentOf({ _document }: DocumentRow): unknown {
  return JSON.parse(_document.toString());
}
