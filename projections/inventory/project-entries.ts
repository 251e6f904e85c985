import {
  type CostingStarted,
  type InventoryEntryCreated,
  type InventoryEntryUpdated,
  relabelled,
  type WorkDeferred,
  type WorkFinished,
} from '@daybook/inventory';
import type { Documents } from '../runner/documents';
import { searchTextOf } from '../runner/filters';
import type { Recorded } from '../runner/projection';
import {
  archivingDeadlines,
  inventoryDeadlines,
  inventoryEntries,
  productMetadata,
  stockAccounts,
} from './collections';

export function projectNewEntry(
  { position, data }: Recorded<InventoryEntryCreated>,
  documents: Documents,
): void {
  const { entryId, ...product } = data;
  const empty = {
    instanceCount: 0,
    resourceCount: 0,
    onHand: '0',
    held: '0',
    available: '0',
    longestSlotMs: 0,
  };
  const searchText = searchTextOf(product.productId, product.name);
  documents.put(inventoryEntries, {
    id: product.productId,
    position,
    entryId,
    product,
    searchText,
    version: 0,
    ...empty,
  });
  productMetadata.set(documents, position, product.metadata);
}

export async function projectLabels({ data }: InventoryEntryUpdated, documents: Documents): Promise<void> {
  const before = await documents.require(inventoryEntries, data.productId);
  const product = relabelled(before.product, data);
  documents.put(inventoryEntries, {
    ...before,
    product,
    searchText: searchTextOf(product.productId, product.name),
  });
  productMetadata.set(documents, before.position, product.metadata, before.product.metadata);
}

/** The value of what is on hand follows as a movement. */
export async function projectCosting(
  { position, data }: Recorded<CostingStarted>,
  documents: Documents,
): Promise<void> {
  const { productId, appliesAt, valuation, ...terms } = data;
  const { stockAccountId: id, currency } = terms;
  await documents.update(inventoryEntries, productId, () => ({ costing: { ...terms, value: '0' } }));
  const account = await documents.get(stockAccounts, id);
  const costOfGoodsAccountIds = [...new Set(account?.costOfGoodsAccountIds).add(terms.costOfGoodsAccountId)];
  documents.put(stockAccounts, { id, position, currency, value: '0', ...account, costOfGoodsAccountIds });
}

/** Work that is deferred again keeps its first date, so that a query waits until all of it is done. */
export async function projectOwedWork(
  { type, recordedAt, data }: Recorded<WorkDeferred | WorkFinished>,
  documents: Documents,
): Promise<void> {
  const { productId, work } = data;
  const deadlines = work === 'HANDOVER' ? inventoryDeadlines : archivingDeadlines;
  const id = `product ${productId}`;
  if (type === 'WorkFinished') documents.delete(deadlines, id);
  else if (!(await documents.get(deadlines, id)))
    documents.put(deadlines, { id, dueAt: recordedAt, body: { productId } });
}
