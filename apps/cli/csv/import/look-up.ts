import type { AccountView, EntryView, TransactionView } from '@daybook/accounting';
import type { Answer } from '@daybook/client';
import type { Page } from '@daybook/contract';
import type { InstanceView, InventoryEntryView, ResourceView } from '@daybook/inventory';
import { type Api, found, PAGE_SIZE, type Paging } from '../api';

/** About how many single requests cost as much as one page. */
const REQUESTS_PER_PAGE = 100;
const CONCURRENT_REQUESTS = 8;

export interface Collection<View> {
  readonly list: (paging: Paging) => Answer<Page<View>>;
  readonly get: (key: string) => Answer<View>;
  readonly keyOf: (view: View) => string;
}

export const byId = ({ id }: { readonly id: string }): string => id;

export function accountsIn({ client }: Api): Collection<AccountView> {
  return { list: client.listAccounts, get: (accountId) => client.getAccount({ accountId }), keyOf: byId };
}

export function transactionsIn({ client }: Api): Collection<TransactionView> {
  return {
    list: client.listTransactions,
    get: (transactionId) => client.getTransaction({ transactionId }),
    keyOf: byId,
  };
}

export function entriesIn({ client }: Api): Collection<EntryView> {
  return { list: client.listEntries, get: (entryId) => client.getEntry({ entryId }), keyOf: byId };
}

export function productsIn({ client }: Api): Collection<InventoryEntryView> {
  return {
    list: client.listInventoryEntries,
    get: (productId) => client.getInventoryEntry({ productId }),
    keyOf: ({ productId }) => productId,
  };
}

/** Those that were removed too. */
export function instancesIn({ client }: Api): Collection<InstanceView> {
  return {
    list: (paging) => client.listInstances({ ...paging, includeRemoved: true }),
    get: (instanceId) => client.getInstance({ instanceId }),
    keyOf: byId,
  };
}

export function resourcesIn({ client }: Api, productId: string): Collection<ResourceView> {
  return {
    list: (paging) => client.listResources({ ...paging, productId }),
    get: (resourceId) => client.getResource({ productId, resourceId }),
    keyOf: byId,
  };
}

/**
 * The members that have these keys. It reads the list while that is cheaper than asking for each,
 * so neither a large file nor a large book makes it slow.
 */
export async function lookUp<View>(
  { list, get, keyOf }: Collection<View>,
  keys: Iterable<string>,
): Promise<Map<string, View>> {
  const missing = new Set(keys);
  const members = new Map<string, View>();
  let cursor: string | undefined;
  for (let pages = 1; pages * REQUESTS_PER_PAGE <= missing.size + members.size && missing.size > 0; pages++) {
    const { items, next } = (await list({ limit: PAGE_SIZE, cursor })).orThrow();
    for (const view of items) if (missing.delete(keyOf(view))) members.set(keyOf(view), view);
    if (next === null) return members;
    cursor = next;
  }
  const queue = missing.values();
  const work = async (): Promise<void> => {
    for (const key of queue) {
      const view = await found(get(key));
      if (view) members.set(key, view);
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, work));
  return members;
}
