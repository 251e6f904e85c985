import { join } from 'node:path';
import type { ReadStore } from './read-store';
import { SqliteReadStore } from './sqlite/sqlite-read-store';

export interface ReadStoreLocation {
  readonly data: string;
  readonly book: string;
  /** Keeps the read models in PostgreSQL rather than under `data`. */
  readonly postgresUrl?: string;
  /** Keeps the read models in MongoDB rather than under `data` or in PostgreSQL. */
  readonly mongoUrl?: string;
  /** Lets SQLite leave long searches to threads of their own. */
  readonly threads?: boolean;
}

/** A driver is loaded only for a book that uses it. */
export async function openReadStore({
  data,
  book,
  postgresUrl,
  mongoUrl,
  threads,
}: ReadStoreLocation): Promise<ReadStore> {
  if (mongoUrl !== undefined) {
    const { MongoReadStore } = await import('./mongodb/mongo-read-store');
    return MongoReadStore.open(mongoUrl, book);
  }
  if (postgresUrl !== undefined) {
    const { PostgresReadStore } = await import('./postgres/postgres-read-store');
    return PostgresReadStore.open(postgresUrl, book);
  }
  return SqliteReadStore.open(join(data, book, 'views.sqlite'), { threads });
}
