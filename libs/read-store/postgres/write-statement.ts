import { byteaArray, escapeIdentifier, indexKeyOf, Parameters } from '@daybook/postgres';
import { type Batch, type Collection, type Document, type KeyKind, layoutOf } from '../read-store';
import { COLUMN_TYPES, indexedColumn, storedMap, tableOf } from './tables';

/** Changes nothing unless it is: every checkpoint of the batch is at its `from`. */
const IS_NEXT = '(SELECT is_next FROM verdict)';

/** A whole batch as one statement, which locks no row while it is still being sent. It gives a row if it stored it. */
export function writeStatement(
  schema: string,
  { advances, changes }: Batch,
): [text: string, values: unknown[]] {
  const parameters = new Parameters();
  const rows = advances.map(({ model, from, to }) => ({
    name: model.name,
    layout: layoutOf(model),
    from,
    ...to,
  }));
  const parts = [
    `advances AS (
      SELECT * FROM json_to_recordset(${parameters.add(JSON.stringify(rows), 'json')})
      AS (name text, layout text, "from" bigint, position bigint, hash text)
    )`,
    `verdict AS (
      SELECT count(*) = ${advances.length} AS is_next FROM (
        SELECT FROM ${schema}.read_models AS stored JOIN advances USING (name, layout)
        WHERE stored.position = advances."from" ORDER BY name FOR UPDATE OF stored
      ) AS locked
    )`,
    `advanced AS (
      UPDATE ${schema}.read_models AS stored SET position = advances.position, hash = advances.hash
      FROM advances WHERE stored.name = advances.name AND ${IS_NEXT}
    )`,
    ...[...changes]
      .flatMap(([collection, documents]) => changesOf(schema, collection, documents, parameters))
      .map((change, number) => `change_${number} AS (${change})`),
  ];
  return [`WITH ${parts.join()} SELECT FROM verdict WHERE is_next`, parameters.values];
}

function changesOf(
  schema: string,
  collection: Collection,
  documents: ReadonlyMap<string, Document | null>,
  parameters: Parameters,
): string[] {
  const [table, id] = [tableOf(schema, collection), indexedColumn(collection, 'id')];
  const kept = [...documents.values()].filter((document) => document !== null);
  const removed = [...documents].flatMap(([key, document]) => (document ? [] : [indexKeyOf(key)]));
  const changes: string[] = [];
  if (removed.length > 0) {
    const ids = parameters.add(byteaArray(removed), 'bytea[]');
    changes.push(`DELETE FROM ${table} WHERE ${id} = ANY (${ids}) AND ${IS_NEXT}`);
  }
  if (kept.length > 0) {
    const arrays = Object.entries(collection.keys).map(([key, kind = 'text']) => {
      const values = kept.map((document) => columnValue(document[key as keyof Document], kind));
      return parameters.add(kind === 'text' ? byteaArray(values) : values, `${COLUMN_TYPES[kind]}[]`);
    });
    arrays.push(parameters.add(byteaArray(kept.map((document) => JSON.stringify(document))), 'bytea[]'));
    const columns = [...Object.keys(collection.keys), '_document'].map(escapeIdentifier);
    changes.push(
      `INSERT INTO ${table} (${columns.join()}) SELECT ${arrays.map((array) => `unnest(${array})`).join()} WHERE ${IS_NEXT}
       ON CONFLICT (${id}) DO UPDATE SET ${columns.map((column) => `${column} = excluded.${column}`).join()}`,
    );
  }
  return changes;
}

function columnValue(value: unknown, kind: KeyKind): string | null {
  if (value === undefined || value === null) return null;
  return kind === 'map' ? storedMap(value) : (value as string | number).toString();
}
