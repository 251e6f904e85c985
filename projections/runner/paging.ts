import {
  DEFAULT_PAGE_SIZE,
  MAX_PAGE_BYTES,
  MAX_PAGE_SIZE,
  type Page,
  type PageParams,
} from '@daybook/contract';
import {
  Budget,
  type Condition,
  invalid,
  invariant,
  isList,
  jsonBytes,
  ok,
  type Result,
} from '@daybook/kernel';
import type { Collection, Document, Reader, Search } from '@daybook/read-store';
import { unindexed } from './filters';

const BYTES_PER_READ = 4 * 1024 * 1024;
/** Filters that are each common but seldom hold together end a page once so many rounds have found nothing. */
const MAX_BARREN_ROUNDS = 250;
/** A minute or two of work. A stretch of a narrowed search counts as a hundred documents. */
const MAX_SUMMED_DOCUMENTS = 20_000_000;

type SortValue = string | number;

export function encodeCursor(values: readonly SortValue[]): string {
  return Buffer.from(JSON.stringify(values)).toString('base64url');
}

/** Undefined without a cursor. `types` says what a cursor of this list is made of. */
export function decodeCursor(
  cursor: string | undefined,
  types: readonly ('string' | 'number')[],
): Result<SortValue[] | undefined> {
  if (cursor === undefined) return ok(undefined);
  const values = parsed(Buffer.from(cursor, 'base64url').toString());
  const fits = (value: unknown, index: number): boolean =>
    types[index] === 'number'
      ? Number.isSafeInteger(value)
      : typeof value === 'string' && value.isWellFormed();
  return isList(values) && values.length === types.length && values.every(fits)
    ? ok(values as SortValue[])
    : invalid([{ field: 'cursor', message: 'must be the "next" of an earlier page of this list' }]);
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export interface Candidates {
  /** Where the matches of this stretch of the list may be. */
  readonly positions: readonly number[];
  /** How far the search has come; undefined at its end. */
  readonly upTo: number | undefined;
}

/** Leads a search through an index that its collection lacks, a stretch of bounded work at a time. */
export type Narrowing = <Doc extends Document>(
  reader: Reader,
  collection: Collection<Doc>,
  search: Search<Doc>,
) => AsyncIterable<Candidates>;

export interface Listing<Doc> extends Omit<Search<Doc>, 'after' | 'limit' | 'maxBytes'> {
  /** Such as `index.having(params.metadata)`. The order must then be by `position`. */
  readonly having?: Narrowing;
}

/** One page of documents, each shown through `toView`. */
export async function findPage<Doc extends Document, View>(
  reader: Reader,
  collection: Collection<Doc>,
  listing: Listing<Doc>,
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageParams,
  toView: (document: Doc) => View | Promise<View>,
): Promise<Result<Page<View>>> {
  const { orderBy } = listing;
  const after = decodeCursor(
    cursor,
    orderBy.map((key) => (collection.keys[key] === 'text' ? 'string' : 'number')),
  );
  if (!after.ok) return after;
  const page = new PageFiller<View>(limit);
  let [reached, barren] = [after.value, 0];
  for await (const { documents, upTo } of stretches(reader, collection, listing, after.value, limit + 1)) {
    for (const document of documents) {
      if (page.isFull) return ok(page.endingAt(reached));
      page.add(await toView(document));
      barren--;
      reached = orderBy.map((key) => document[key] as SortValue);
    }
    reached = upTo ?? reached;
    if (upTo && ++barren === MAX_BARREN_ROUNDS) return ok(page.endingAt(reached));
  }
  return ok(page.endingAt(undefined));
}

/** Every document of a listing, a few at a time, for a query that sums them up. */
export async function* findAll<Doc extends Document>(
  reader: Reader,
  collection: Collection<Doc>,
  listing: Listing<Doc>,
): AsyncGenerator<readonly Doc[]> {
  const budget = new Budget(MAX_SUMMED_DOCUMENTS);
  for await (const { documents, upTo } of stretches(reader, collection, listing, undefined, MAX_PAGE_SIZE)) {
    budget.spend(upTo ? MAX_PAGE_SIZE / 10 : documents.length);
    yield documents;
  }
}

async function* stretches<Doc extends Document>(
  reader: Reader,
  collection: Collection<Doc>,
  { having, ...search }: Listing<Doc>,
  after: readonly SortValue[] | undefined,
  limit: number,
): AsyncGenerator<{ readonly documents: readonly Doc[]; readonly upTo?: SortValue[] }> {
  const read = { ...search, after, limit, maxBytes: BYTES_PER_READ };
  if (!having) {
    for await (const documents of readsOf(reader, collection, read)) yield { documents };
    return;
  }
  invariant(search.orderBy.join() === 'position', 'a narrowed search is ordered by position');
  for await (const { positions, upTo } of having(reader, collection, read)) {
    const where = { all: [{ field: 'position', in: positions }, unindexed(search.where ?? { all: [] })] };
    if (positions.length > 0)
      for await (const documents of readsOf(reader, collection, { ...read, where, after: undefined }))
        yield { documents };
    if (upTo !== undefined) yield { documents: [], upTo: [upTo] };
  }
}

/** All that a search finds, `limit` at a time. */
export async function* readsOf<Doc extends Document>(
  reader: Reader,
  collection: Collection<Doc>,
  search: Search<Doc>,
): AsyncGenerator<readonly Doc[]> {
  for (let { after } = search; ;) {
    const found = await reader.find(collection, { ...search, after });
    yield found;
    const last = found.at(-1);
    if (!last || (found.length < search.limit && !found.isCut)) return;
    after = search.orderBy.map((key) => last[key] as SortValue);
  }
}

/** Gathers the items of a page until there are `limit` of them, or they pass 16 MiB. */
export class PageFiller<View> {
  private readonly items: View[] = [];
  private bytes = 0;

  constructor(private readonly limit = DEFAULT_PAGE_SIZE) {}

  get isFull(): boolean {
    return this.items.length >= this.limit || this.bytes > MAX_PAGE_BYTES;
  }

  add(item: View): void {
    this.items.push(item);
    this.bytes += jsonBytes(item, MAX_PAGE_BYTES);
  }

  /** Takes what the cursor is made of, or undefined at the end of the list. */
  endingAt(cursor: readonly SortValue[] | undefined): Page<View> {
    return { items: this.items, next: cursor ? encodeCursor(cursor) : null };
  }
}

/** Documents whose keys have the given values. A key without a value narrows nothing. */
export function matching(
  values: Readonly<Record<string, SortValue | undefined>>,
  ...others: Condition[]
): Condition {
  const equalities = Object.entries(values).flatMap(([field, eq]) =>
    eq === undefined ? [] : [{ field, eq }],
  );
  return { all: [...equalities, ...others] };
}
