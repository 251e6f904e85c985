import { type Aggregate, present } from '@daybook/kernel';
import type { InventoryEvent } from '../events';
import { evolveInstances } from '../instances/evolve';
import { evolveLocks, lapsed } from '../locks/evolve';
import { entrySnapshot } from './snapshot';
import { emptyEntry, type Entry } from './state';
import { withResource } from './sums-and-indexes';

/** The aggregate of one product, under the product's id. */
export const InventoryEntry: Aggregate<Entry | null, InventoryEvent> = {
  category: 'inventory',
  initial: null,

  evolve(state, event, recordedAt) {
    if (event.type === 'InventoryEntryCreated') return emptyEntry(event);
    const entry = lapsed(present(state, 'the inventory entry'), recordedAt);
    switch (event.type) {
      case 'ResourceCreated': {
        const { productId, ...facts } = event.data;
        return withResource(entry, facts);
      }
      case 'ResourceLocked':
      case 'ResourceUnlocked':
      case 'LockFulfilled':
      case 'LockExtended':
      case 'LockExpired':
        return evolveLocks(entry, event, recordedAt);
      default:
        return evolveInstances(entry, event, recordedAt);
    }
  },

  weigh: (entry) => 2 + (entry ? Math.max(entry.instances.size, entry.resources.size) + entry.holds.size : 0),

  snapshot: entrySnapshot,
};
