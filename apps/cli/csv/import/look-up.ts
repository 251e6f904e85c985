import type { Page } from '@daybook/contract';
import type { Api } from '../api';

/** About how many single requests cost as much as one page. */
const REQUESTS_PER_PAGE = 100;
const CONCURRENT_REQUESTS = 8;

export interface Source<View> {
  readonly path: string;
  readonly query?: Readonly<Record<string, string>>;
  readonly keyOf: (view: View) => string;
  /** By default the key is the last segment of the member's path. */
  readonly find?: (key: string) => Promise<View | undefined>;
}

export const byId = ({ id }: { readonly id: string }): string => id;

/**
 * The members that have these keys. It reads the list while that is cheaper than asking for each,
 * so neither a large file nor a large book makes it slow.
 */
export async function lookUp<View>(
  api: Api,
  { path, query, keyOf, find = (key) => api.find(path, key) }: Source<View>,
  keys: Iterable<string>,
): Promise<Map<string, View>> {
  const missing = new Set(keys);
  const found = new Map<string, View>();
  let cursor: string | null = null;
  for (let pages = 1; pages * REQUESTS_PER_PAGE <= missing.size + found.size && missing.size > 0; pages++) {
    const page: Page<View> = await api.page(path, query, cursor);
    for (const view of page.items) if (missing.delete(keyOf(view))) found.set(keyOf(view), view);
    cursor = page.next;
    if (cursor === null) return found;
  }
  const queue = missing.values();
  const work = async (): Promise<void> => {
    for (const key of queue) {
      const view = await find(key);
      if (view) found.set(key, view);
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, work));
  return found;
}
