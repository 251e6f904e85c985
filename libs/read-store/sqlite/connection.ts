import { ProblemError } from '@daybook/kernel';
import Database from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { readStoreUnavailable } from '../read-store';

export const BUSY_TIMEOUT_MS = 5000;
const CACHED_SQL_LENGTH = 128 * 1024;

/** A connection with its statements. */
export class Connection {
  readonly db: Database.Database;
  private readonly statements = new LRUCache<string, Database.Statement>({
    maxSize: CACHED_SQL_LENGTH,
    sizeCalculation: (_statement, text) => text.length,
  });

  constructor(file: string) {
    this.db = new Database(file, { timeout: BUSY_TIMEOUT_MS });
  }

  sql(text: string): Database.Statement {
    let statement = this.statements.get(text);
    if (!statement) this.statements.set(text, (statement = this.db.prepare(text)));
    return statement;
  }
}

export async function orUnavailable<T>(work: () => T): Promise<T> {
  try {
    return work();
  } catch (error) {
    throw error instanceof ProblemError ? error : readStoreUnavailable(error);
  }
}
