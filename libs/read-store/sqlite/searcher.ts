import { amountOfUnits, type Condition, conjunctsOf, ProblemError, unitsOf } from '@daybook/kernel';
import { type Checkpoint, type Collection, type Document, NO_CHECKPOINT, type Search } from '../read-store';
import { Connection } from './connection';
import { documentSql } from './tables';
import { WhereClause } from './where';

/** How much one search may do, in steps of about a microsecond. Looking at a row takes one or a few. */
export interface Allowance {
  readonly steps: number;
  readonly alternatives: number;
}

/** What is done on the spot: about as long as it takes to decide a few dozen commands. */
export const QUICK: Allowance = { steps: 10_000, alternatives: 8 };
export const FULL: Allowance = { steps: 60_000_000, alternatives: Infinity };

export class TooMuchWork extends ProblemError {
  constructor(readonly allowed: number) {
    super({
      code: 'TOO_LARGE',
      detail: `This search needs more than the ${allowed} steps of work that one may take. Narrow it down.`,
    });
  }
}

type AnySearch = Omit<Search<Document>, 'orderBy'> & { readonly orderBy: readonly string[] };

/** The reading statements of one connection, each with its work counted. Documents stay JSON text. */
export class Searcher {
  private readonly connection: Connection;
  private running: { readonly clause: WhereClause; readonly allowed: number; spent: number } | undefined;

  constructor(
    file: string,
    private readonly allowance: Allowance,
  ) {
    this.connection = new Connection(file);
    const { db } = this.connection;
    // The driver cannot interrupt a statement, but a function that the statement calls for each row can.
    db.function('visit', () => this.spend(this.running?.clause.stepsPerRow ?? 0));
    db.function('rest_holds', { varargs: true }, (...columns: unknown[]) => {
      const [holds, steps] = this.running?.clause.rest?.(columns) ?? [false, 0];
      return this.spend(steps) & Number(holds);
    });
    db.aggregate<bigint | string>('exact_sum', {
      start: 0n,
      step: (total, value) => (total as bigint) + (typeof value === 'string' ? unitsOf(value) : 0n),
      result: (total) => amountOfUnits(total as bigint),
    });
  }

  begin(): void {
    this.connection.sql('BEGIN').run();
  }

  end(): void {
    const { db } = this.connection;
    if (db.open && db.inTransaction) this.connection.sql('COMMIT').run();
  }

  close(): void {
    this.connection.db.close();
  }

  checkpoint(name: string, layout: string): Checkpoint {
    const query = this.connection.sql(
      'SELECT position, hash FROM _read_models WHERE name = ? AND layout = ?',
    );
    return (query.get(name, layout) as Checkpoint | undefined) ?? NO_CHECKPOINT;
  }

  getMany(collection: Collection, ids: readonly string[]): string[] {
    const query = this.connection
      .sql(`SELECT ${documentSql(collection)} FROM "${collection.name}" WHERE id = ?`)
      .pluck();
    return ids.flatMap((id) => (query.get(id) as string | undefined) ?? []);
  }

  /**
   * A range of one key in the order of another has two plans, and SQLite keeps no statistics to choose by. Walking
   * in order is quick where matches are dense. Where it soon proves not to be, the range's index is read and sorted.
   */
  find(collection: Collection, search: AnySearch): { rows: string[]; isCut: boolean } {
    const document = documentSql(collection);
    const ranges = indexedRanges(collection, search);
    if (ranges.length === 0) return take(this.ordered(document, collection, search), search);
    const parts = conjunctsOf(search.where ?? { all: [] });
    const where = { all: parts.map((part) => (ranges.includes(part) ? { not: { not: part } } : part)) };
    const trial = Math.min(1000 + 4 * search.limit, this.allowance.steps);
    try {
      return take(this.ordered(document, collection, { ...search, where }, '', trial), search);
    } catch (error) {
      if (!(error instanceof TooMuchWork)) throw error;
    }
    const rowids = [...this.ordered('rowid', collection, search, '+')];
    const load = this.connection.sql(`SELECT ${document} FROM "${collection.name}" WHERE rowid = ?`).pluck();
    return take(rowids, search, (rowid) => load.get(rowid));
  }

  /** Of everything, as an audit asks, it may take as long as it must, but not on the spot. */
  total(collection: Collection, key: string | undefined, where: Condition | undefined): number | string {
    const steps = where === undefined && this.allowance.steps >= FULL.steps ? Infinity : this.allowance.steps;
    const column = key === undefined ? 'count(*)' : `exact_sum("${key}")`;
    const [total] = [...this.select(column, collection, where, steps)];
    return total as number | string;
  }

  /** A `+` before the columns keeps SQLite from choosing its index by the order. */
  private ordered(
    column: string,
    collection: Collection,
    { where, orderBy, descending, after = [], limit }: AnySearch,
    prefix: '' | '+' = '',
    steps = this.allowance.steps,
  ): Iterable<unknown> {
    const columns = orderBy.map((key) => `${prefix}"${key}"`);
    const beyond = `AND (${columns.join(', ')}) ${descending ? '<' : '>'} (${after.map(() => '?').join(', ')})`;
    const order = columns.map((one) => (descending ? `${one} DESC` : one)).join(', ');
    // SQLite would prepare the statement again for each value of a bare LIMIT parameter.
    const tail = `${after.length > 0 ? beyond : ''} ORDER BY ${order} LIMIT CAST(? AS INTEGER)`;
    return this.select(column, collection, where, steps, tail, [...after, limit]);
  }

  private select(
    column: string,
    collection: Collection,
    where: Condition | undefined,
    allowed: number,
    tail = '',
    tailParameters: readonly (string | number)[] = [],
  ): Iterable<unknown> {
    const clause = new WhereClause(collection, where ?? { all: [] });
    if (clause.alternatives > this.allowance.alternatives) throw new TooMuchWork(allowed);
    this.running = { clause, allowed, spent: 0 };
    const query = this.connection.sql(
      `SELECT ${column} FROM "${collection.name}" WHERE ${clause.sql} ${tail}`,
    );
    return query.pluck().iterate(clause.parameters, tailParameters);
  }

  private spend(steps: number): 1 {
    const { running } = this;
    if (running && (running.spent += steps) > running.allowed) throw new TooMuchWork(running.allowed);
    return 1;
  }
}

function take(
  source: Iterable<unknown>,
  { maxBytes }: AnySearch,
  load = (row: unknown): unknown => row,
): { rows: string[]; isCut: boolean } {
  const rows: string[] = [];
  let bytes = 0;
  for (const row of source) {
    const json = load(row) as string;
    rows.push(json);
    if (maxBytes !== undefined && (bytes += Buffer.byteLength(json)) > maxBytes) return { rows, isCut: true };
  }
  return { rows, isCut: false };
}

/** The parts of a search by sequence that bound an index's key, where the keys before it have given values. */
function indexedRanges(
  { keys, indexes }: Collection,
  { where = { all: [] }, orderBy }: AnySearch,
): Condition[] {
  if (keys[orderBy[0] ?? ''] !== 'sequence') return [];
  const parts = conjunctsOf(where).filter((part) => 'field' in part);
  const pinned = parts.flatMap(({ field, eq }) => (eq === undefined ? [] : field));
  return parts.filter(
    ({ field, gt, gte, lt, lte }) =>
      (gt ?? gte ?? lt ?? lte) !== undefined &&
      keys[field] !== 'sequence' &&
      indexes.some((index) => index.find((key) => !pinned.includes(key)) === field),
  );
}
