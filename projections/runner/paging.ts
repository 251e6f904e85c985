import { DEFAULT_PAGE_SIZE, type Page, type PageParams } from '@daybook/contract';
import { type Condition, invalid, isList, ok, type Result } from '@daybook/kernel';
import type { Collection, Document, Reader, Search } from '@daybook/read-store';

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

/** One page of documents, each shown through `toView`. */
export async function findPage<Doc extends Document, View>(
  reader: Reader,
  collection: Collection<Doc>,
  search: Omit<Search<Doc>, 'after' | 'limit'>,
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageParams,
  toView: (document: Doc) => View | Promise<View>,
): Promise<Result<Page<View>>> {
  const after = decodeCursor(
    cursor,
    search.orderBy.map((key) => (collection.keys[key] === 'text' ? 'string' : 'number')),
  );
  if (!after.ok) return after;
  const found = await reader.find(collection, { ...search, after: after.value, limit: limit + 1 });
  const last = found.length > limit ? found[limit - 1] : undefined;
  const items: View[] = [];
  for (const document of found.slice(0, limit)) items.push(await toView(document));
  return ok({ items, next: last ? encodeCursor(search.orderBy.map((key) => last[key] as SortValue)) : null });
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
