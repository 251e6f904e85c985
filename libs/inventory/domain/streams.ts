import type { Aggregate, EventFamily, StreamRef } from '@daybook/kernel';
import { InventoryEntry } from './entry/aggregate';
import type {
  InstanceAdded,
  InstanceMappedToResource,
  InventoryEvent,
  ResourceKind,
  ResourceLocked,
} from './events';

// These streams list only the event that brought a thing into being. They lead from its id to its product, and
// keep the id taken after the entry has forgotten the thing.

export const InstanceOrigin: Aggregate<{ readonly productId: string } | null, InstanceAdded> = {
  category: 'instance',
  initial: null,
  uncached: true,
  evolve: (_, { data: { productId } }) => ({ productId }),
};

export const LockOrigin: Aggregate<
  { readonly productId: string; readonly owner: string } | null,
  ResourceLocked
> = {
  category: 'lock',
  initial: null,
  uncached: true,
  evolve: (_, { data: { productId, owner } }) => ({ productId, owner }),
};

/** Of the resources that Daybook makes. Those that users make never leave their entry. */
export const ResourceOrigin: Aggregate<
  { readonly productId: string; readonly kind?: ResourceKind } | null,
  InstanceMappedToResource
> = {
  category: 'resource',
  initial: null,
  uncached: true,
  evolve: (_, { data: { productId, opens } }) => ({ productId, kind: opens }),
};

export const inventoryEvents: EventFamily<InventoryEvent> = {
  types: {
    InventoryEntryCreated: [],
    ResourceCreated: [],
    InstanceAdded: [],
    InstanceUpdated: [],
    InstanceRemoved: [],
    InstanceExpired: [],
    InstancePacked: [],
    InstanceUnpacked: [],
    InstanceMappedToResource: [],
    InstanceUnmappedFromResource: [],
    ResourceLocked: [],
    ResourceUnlocked: [],
    LockFulfilled: [],
    LockExtended: [],
    LockExpired: [],
  },

  streamsOf({ type, data }) {
    const entry: StreamRef = [InventoryEntry, data.productId];
    if (type === 'InstanceAdded') return [entry, [InstanceOrigin, data.instanceId]];
    if (type === 'ResourceLocked') return [entry, [LockOrigin, data.lockId]];
    if (type === 'InstanceMappedToResource' && data.opens) return [entry, [ResourceOrigin, data.resourceId]];
    return [entry];
  },
};
