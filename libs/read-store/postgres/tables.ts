import { Decimal, decimalKey, formatDecimal, textKey } from '@daybook/kernel';
import { bytesOf, type Database, escapeIdentifier, escapeLiteral, indexKeyIn } from '@daybook/postgres';
import { type Collection, type KeyKind, layoutOf, type ReadModel } from '../read-store';

export const COLUMN_TYPES: Record<KeyKind, string> = {
  text: 'bytea',
  integer: 'bigint',
  sequence: 'bigint',
  decimal: 'numeric',
  map: 'jsonb',
};

export function createCatalog(db: Database): Promise<void> {
  return db.createOnce(
    'read_models',
    `CREATE TABLE ${db.schema}.read_models (
       name text PRIMARY KEY, layout text NOT NULL, tables text[] NOT NULL, position bigint NOT NULL, hash text NOT NULL
     );`,
  );
}

/** A collection is a table with one column for each key, and the whole document as JSON. */
export function tableOf(schema: string, { name }: Collection): string {
  return `${schema}.${escapeIdentifier(`view_${name}`)}`;
}

/** The key as its indexes hold it. A query must name it so, or they are not used. */
export function indexedColumn({ keys }: Collection, key: string): string {
  return keys[key] === 'text' ? indexKeyIn(escapeIdentifier(key)) : escapeIdentifier(key);
}

/** `jsonb` holds no NUL, so a map's names and the texts of its values are stored in hexadecimal. */
export function hexOf(text: string): string {
  return bytesOf(text).toString('hex');
}

/** A value that reads as a decimal is there once more as a number, under `#` and its name. */
export function storedMap(map: object): string {
  const members = Object.entries(map).flatMap(([name, value]) => {
    const text = textKey(value);
    if (text === undefined) return [];
    const asText = `"${hexOf(name)}":"${hexOf(text)}"`;
    return decimalKey(text) === undefined
      ? [asText]
      : [asText, `"#${hexOf(name)}":${formatDecimal(new Decimal(text))}`];
  });
  return `{${members.join()}}`;
}

/**
 * Makes the model's tables anew, as one statement. A snapshot that is older than a table sees it empty, so this waits
 * for the readers and writers under way, who all lock `read_models` first.
 */
export function recreateStatement(schema: string, model: ReadModel, unlessCurrent: boolean): string {
  const [name, layout] = [escapeLiteral(model.name), escapeLiteral(layoutOf(model))];
  const tables = model.collections.map((collection) => escapeLiteral(`view_${collection.name}`));
  const list = `ARRAY[${tables.join()}]::text[]`;
  const stored = `FROM ${schema}.read_models WHERE name = ${name}`;
  const block = `DECLARE former text; BEGIN
    LOCK TABLE ${schema}.read_models;
    IF ${unlessCurrent} AND EXISTS (SELECT ${stored} AND layout = ${layout}) THEN RETURN; END IF;
    FOREACH former IN ARRAY ${list} || (SELECT tables ${stored}) LOOP
      EXECUTE format('DROP TABLE IF EXISTS %s.%I', ${escapeLiteral(schema)}, former);
    END LOOP;
    ${model.collections.flatMap((collection) => definitionsOf(schema, collection)).join('\n')}
    DELETE ${stored};
    INSERT INTO ${schema}.read_models VALUES (${name}, ${layout}, ${list}, 0, '');
  END`;
  return `DO ${escapeLiteral(block)}`;
}

function definitionsOf(schema: string, collection: Collection): string[] {
  const table = tableOf(schema, collection);
  const columns = Object.entries(collection.keys).map(
    ([key, kind]) => `${escapeIdentifier(key)} ${COLUMN_TYPES[kind ?? 'text']}`,
  );
  const indexes = collection.indexes.map((index) => {
    const keys = index.map((key) => indexedColumn(collection, key));
    const isSparse = collection.keys[index[0] ?? ''] !== 'sequence';
    return `CREATE INDEX ON ${table} (${keys.join()}) WHERE ${isSparse ? `${keys[0] ?? ''} IS NOT NULL` : 'true'};`;
  });
  return [
    `CREATE TABLE ${table} (${columns.join()}, _document bytea NOT NULL);`,
    `ALTER TABLE ${table} REPLICA IDENTITY FULL;`,
    `CREATE UNIQUE INDEX ON ${table} (${indexedColumn(collection, 'id')});`,
    ...indexes,
  ];
}
