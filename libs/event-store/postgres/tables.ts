import { byteaArray, type Database, indexKeyOf, Parameters } from '@daybook/postgres';
import { GENESIS_HASH, type IndexedCommit, lastPositionOf, storedBytes } from '../commit';
import { STORAGE_FORMAT } from '../event-store';

/** The end of a commit, or the start of the log. */
export interface Mark {
  readonly position: number;
  readonly hash: string;
}

/** `book` and `confirmations` have one row each. Streams, types and names are kept as their `indexKeyOf`. */
export function createTables(db: Database): Promise<void> {
  const { schema } = db;
  return db.createOnce(
    'book',
    `CREATE TABLE ${schema}.book (format integer NOT NULL, position bigint NOT NULL, hash text NOT NULL);
     INSERT INTO ${schema}.book VALUES (${STORAGE_FORMAT}, 0, '${GENESIS_HASH}');
     CREATE TABLE ${schema}.confirmations (count bigint NOT NULL);
     INSERT INTO ${schema}.confirmations VALUES (0);
     CREATE TABLE ${schema}.commits (
       last bigint PRIMARY KEY, first bigint NOT NULL, bytes integer NOT NULL,
       hash text NOT NULL, header bytea NOT NULL, receipts bytea NOT NULL
     );
     CREATE TABLE ${schema}.events (position bigint PRIMARY KEY, type bytea NOT NULL, body bytea NOT NULL);
     CREATE INDEX ON ${schema}.events (type, position);
     CREATE TABLE ${schema}.stream_events (stream bytea, position bigint, PRIMARY KEY (stream, position));
     CREATE TABLE ${schema}.snapshots (stream bytea PRIMARY KEY, position bigint NOT NULL, content bytea NOT NULL);
     CREATE TABLE ${schema}.checkpoints (name bytea PRIMARY KEY, position bigint NOT NULL);
     CREATE TABLE ${schema}.registers (name bytea PRIMARY KEY, revision bigint NOT NULL, value bytea NOT NULL);
     -- A database that publishes its changes refuses to update a table that has neither this nor a key.
     ALTER TABLE ${schema}.book REPLICA IDENTITY FULL;
     ALTER TABLE ${schema}.confirmations REPLICA IDENTITY FULL;`,
  );
}

/** A condition: the log has this very commit, and so all that it was chained to. */
export function holds(schema: string, { position, hash }: Mark, parameters: Parameters): string {
  if (position === 0) return 'true';
  return `EXISTS (SELECT FROM ${schema}.commits
    WHERE last = ${parameters.add(position, 'bigint')} AND hash = ${parameters.add(hash, 'text')})`;
}

/**
 * Gives a row if it stored the commits. Rivals queue for the row of `book`, and all but the first find it moved.
 * Being one statement, it locks nothing while it is still being sent.
 */
export function appendStatement(
  schema: string,
  commits: readonly IndexedCommit[],
  { after, known, end }: { readonly after: number; readonly known: Mark; readonly end: Mark },
): [text: string, values: unknown[]] {
  const parameters = new Parameters();
  const numbers = (values: readonly number[]): string => parameters.add(`{${values.join()}}`, 'bigint[]');
  const bytes = (values: readonly (string | Buffer)[]): string =>
    parameters.add(byteaArray(values), 'bytea[]');
  const events = commits.flatMap(({ first, index }) =>
    index.map(({ type, streams }, offset) => ({ position: first + offset, type, streams })),
  );
  const insert = (table: string, ...columns: string[]): string =>
    `new_${table} AS (INSERT INTO ${schema}.${table} SELECT ${columns.map((column) => `unnest(${column})`).join()} FROM moved)`;
  const text = `WITH
    moved AS (
      UPDATE ${schema}.book
      SET position = ${parameters.add(end.position, 'bigint')}, hash = ${parameters.add(end.hash, 'text')}
      WHERE position = ${parameters.add(after, 'bigint')} AND format <= ${STORAGE_FORMAT}
        AND ${holds(schema, known, parameters)}
      RETURNING 1
    ),
    ${insert(
      'commits',
      numbers(commits.map(lastPositionOf)),
      numbers(commits.map(({ first }) => first)),
      numbers(commits.map(storedBytes)),
      parameters.add(
        commits.map(({ hash }) => hash),
        'text[]',
      ),
      bytes(commits.map(({ header }) => header)),
      bytes(commits.map(({ receipts }) => receipts)),
    )},
    ${insert(
      'events',
      numbers(events.map(({ position }) => position)),
      bytes(events.map(({ type }) => indexKeyOf(type))),
      bytes(commits.flatMap((commit) => commit.events)),
    )},
    ${insert(
      'stream_events',
      bytes(events.flatMap(({ streams }) => streams.map(indexKeyOf))),
      numbers(events.flatMap(({ streams, position }) => streams.map(() => position))),
    )}
    SELECT FROM moved`;
  return [text, parameters.values];
}
