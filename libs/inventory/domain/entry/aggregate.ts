import { type Aggregate, type Instant, present } from '@daybook/kernel';
import type { InventoryEntryCreated, InventoryEvent } from '../events';
import { evolveInstances } from '../instances/evolve';
import { evolveLocks } from '../locks/evolve';
import { lapsed } from '../locks/lapsing';
import { evolveValue } from '../movements/evolve';
import { relabelled } from '../products/product';
import { entrySnapshot } from './snapshot';
import { changed, emptyEntry, type Entry } from './state';
import { withResource } from './sums-and-indexes';

/** The aggregate of one product, under the product's id. */
export const InventoryEntry: Aggregate<Entry | null, InventoryEvent> = {
  category: 'inventory',
  initial: null,

  evolve(state, event, recordedAt) {
    if (event.type === 'InventoryEntryCreated') {
      const { entryId, ...product } = event.data;
      return emptyEntry(entryId, product);
    }
    const entry = lapsed(present(state, 'the inventory entry'), recordedAt);
    return evolveStock(evolveValue(entry, event, recordedAt), event, recordedAt);
  },

  weigh(entry) {
    if (!entry) return 2;
    const { instances, resources, holds, waiting, costing } = entry;
    return (
      2 + Math.max(instances.size, resources.size, costing?.layers.size ?? 0) + holds.size + waiting.size
    );
  },

  snapshot: entrySnapshot,
};

function evolveStock(
  entry: Entry,
  event: Exclude<InventoryEvent, InventoryEntryCreated>,
  now: Instant,
): Entry {
  switch (event.type) {
    case 'InventoryEntryUpdated':
      return changed(entry, { product: relabelled(entry.product, event.data) });
    case 'ResourceCreated': {
      const { productId, ...facts } = event.data;
      return withResource(entry, facts);
    }
    case 'CostingStarted':
    case 'StockRevalued':
      return entry;
    case 'WorkDeferred':
      return changed(entry, { owed: { ...entry.owed, [event.data.work]: event.data.from ?? 0 } });
    case 'WorkFinished':
      return changed(entry, { owed: { ...entry.owed, [event.data.work]: undefined } });
    case 'ResourceLocked':
    case 'ResourceUnlocked':
    case 'LockFulfilled':
    case 'LockExtended':
    case 'LockKept':
    case 'LockExpired':
    case 'LockServed':
    case 'LocksDisplaced':
    case 'GoodsReturned':
    case 'BookingArchived':
    case 'BookingRecalled':
      return evolveLocks(entry, event, now);
    default:
      return evolveInstances(entry, event, now);
  }
}
