import { isRecord } from '@daybook/kernel';
import type { Collection, Document, KeyKind } from '../read-store';
import type { Connection } from './connection';

const COLUMN_TYPES: Record<KeyKind, string> = {
  text: 'TEXT',
  integer: 'INTEGER',
  sequence: 'INTEGER PRIMARY KEY',
  decimal: 'TEXT',
  map: 'TEXT',
};
/** Each run of a statement opens the table and all its indexes anew. */
const ROWS_PER_STATEMENT = 16;

/**
 * A collection is a table with one column for each key, and the document as JSON. It is neither STRICT nor
 * NOT NULL: if a REPLACE could fail halfway, SQLite would copy every page that it touches to a journal first.
 */
export function createTable({ db }: Connection, { name, keys, indexes }: Collection): void {
  const columns = Object.entries(keys).map(([key, kind]) => `"${key}" ${COLUMN_TYPES[kind ?? 'text']}`);
  db.exec(`CREATE TABLE "${name}" (${columns.join(', ')}, _document TEXT, UNIQUE (id))`);
  for (const index of indexes) {
    // Every index ends in the rowid by itself.
    const [first, ...rest] = index.filter((key, at) => keys[key] !== 'sequence' || at < index.length - 1);
    if (first === undefined) continue;
    const list = [first, ...rest].map((key) => `"${key}"`).join(', ');
    db.exec(`CREATE INDEX "${name}:${index.join(',')}" ON "${name}" (${list}) WHERE "${first}" IS NOT NULL`);
  }
}

const documentSqls = new WeakMap<Collection, string>();

/** SQL for a row's document as JSON. */
export function documentSql(collection: Collection): string {
  let sql = documentSqls.get(collection);
  if (sql === undefined) {
    const members = columnsOf(collection).map((key, place) => {
      const json = collection.keys[key] === 'map' ? `"${key}"` : `nullif(json_quote("${key}"), 'null')`;
      return `'${place === 0 ? '{' : ','}"${key}":' || ${json}`;
    });
    const joined = `concat(${members.join(', ')}, iif(_document = '}', '', ','), _document)`;
    documentSqls.set(collection, (sql = `iif(unicode(_document) = unicode('{'), _document, ${joined})`));
  }
  return sql;
}

export function writeDocuments(
  connection: Connection,
  collection: Collection,
  documents: ReadonlyMap<string, Document | null>,
): void {
  const keys = columnsOf(collection);
  const into = `"${collection.name}" (${keys.map((key) => `"${key}"`).join(', ')}, _document)`;
  const row = `(${'?, '.repeat(keys.length)}?)`;
  const put = (rows: readonly unknown[][]): unknown =>
    connection
      .sql(`INSERT OR REPLACE INTO ${into} VALUES ${row}${`, ${row}`.repeat(rows.length - 1)}`)
      .run(...([] as unknown[]).concat(...rows));
  const remove = connection.sql(`DELETE FROM "${collection.name}" WHERE id = ?`);

  const waiting: unknown[][] = [];
  for (const [id, document] of documents) {
    if (!document) remove.run(id);
    else if (waiting.push(rowOf(document, keys)) === ROWS_PER_STATEMENT) put(waiting.splice(0));
  }
  for (const last of waiting) put([last]);
}

function columnsOf({ keys }: Collection): string[] {
  return [...new Set(['id', ...Object.keys(keys)])];
}

function rowOf(document: Document, keys: readonly string[]): unknown[] {
  const row = keys.map((key) => {
    const value: unknown = document[key as keyof Document];
    return isRecord(value) ? JSON.stringify(value) : (value ?? null);
  });
  const rest = afterKeys(document, keys);
  row.push(rest ? JSON.stringify(rest).slice(1) : JSON.stringify(document));
  return row;
}

/**
 * A document that begins with its keys, in the order of their columns, need not hold them twice: its JSON is stored
 * from the first other field on. Undefined for any other, and where a column would not give its value back.
 */
function afterKeys(document: Document, keys: readonly string[]): object | undefined {
  const rest: Record<string, unknown> = {};
  let next = 0;
  for (const field in document) {
    const value: unknown = document[field as keyof Document];
    if (value === undefined) continue;
    const place = keys.indexOf(field);
    if (place < 0) rest[field] = value;
    else if (place < next || value === null || (typeof value === 'string' && !value.isWellFormed()))
      return undefined;
    next = place < 0 ? keys.length : place + 1;
  }
  return rest;
}
