import type { Aggregate, EventFamily, Instant, StreamRef } from '@daybook/kernel';
import { Archive, archiveIdOf } from './bookings/archive';
import { InventoryEntry } from './entry/aggregate';
import type {
  ArchiveEvent,
  InstanceMappedToResource,
  InstanceUpdated,
  InventoryEvent,
  LocationCreated,
  NewInstance,
  ResourceLocked,
} from './events';
import type { InstanceChanges, LockTerms, PastBooking, ResourceKind } from './facts';
import { Location } from './locations/location';
import { Parcels } from './returns/parcels';

// These streams list the event that brought a thing into being. They lead from its id to its product, keep the id
// taken, and remember what the entry forgets.

export const InstanceOrigin: Aggregate<NewInstance | null, NewInstance> = {
  category: 'instance',
  initial: null,
  uncached: true,
  evolve: (_, event) => event,
};

/** An instance's features and expiry date as one update left them. */
export const Revision: Aggregate<InstanceChanges | null, InstanceUpdated> = {
  category: 'revision',
  initial: null,
  uncached: true,
  evolve: (_, { data: { features, expiryDate = null } }) => ({ features, expiryDate }),
};

export function revisionIdOf(instanceId: string, revision: number): string {
  return `${instanceId}:${revision}`;
}

const MANY_BLOCKADES = 50;

export interface LockOrigin {
  readonly productId: string;
  readonly terms: LockTerms;
  readonly startedAt: Instant;
  readonly isBooking: boolean;
  readonly isLarge: boolean;
  readonly archived?: PastBooking;
}

export const LockOrigin: Aggregate<LockOrigin | null, ResourceLocked | ArchiveEvent> = {
  category: 'lock',
  initial: null,
  uncached: true,
  // Else each command on a large lock would read all its blockades, only to find its product.
  cachedIf: (origin) => origin?.isLarge === true && !origin.archived,
  evolve(state, { type, data }, startedAt) {
    if (type !== 'ResourceLocked')
      return state && { ...state, archived: type === 'BookingArchived' ? data : undefined };
    const { productId, blockades, waitingFor, ...terms } = data;
    const isBooking = (terms.slots ?? blockades[0]?.slot) !== undefined;
    return { productId, terms, startedAt, isBooking, isLarge: blockades.length > MANY_BLOCKADES };
  },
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

export const inventoryEvents: EventFamily<InventoryEvent | LocationCreated> = {
  types: {
    LocationCreated: [],
    InventoryEntryCreated: [],
    InventoryEntryUpdated: [],
    ResourceCreated: [],
    CostingStarted: [],
    StockRevalued: [],
    InstanceAdded: [],
    InstanceSplit: [],
    InstanceReturned: [],
    InstanceUpdated: [],
    InstanceMoved: [],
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
    LockKept: [],
    LockExpired: [],
    LockServed: [],
    LocksDisplaced: [],
    GoodsReturned: [],
    BookingArchived: [],
    BookingRecalled: [],
    WorkDeferred: [],
    WorkFinished: [],
  },

  streamsOf: (event) =>
    event.type === 'LocationCreated'
      ? [[Location, event.data.location]]
      : [[InventoryEntry, event.data.productId], ...streamsBesideEntry(event)],
};

function streamsBesideEntry({ type, data }: InventoryEvent): StreamRef[] {
  switch (type) {
    case 'InstanceAdded':
    case 'InstanceSplit':
    case 'InstanceReturned':
      return [[InstanceOrigin, data.instanceId]];
    case 'InstanceUpdated':
      return data.revision ? [[Revision, revisionIdOf(data.instanceId, data.revision)]] : [];
    case 'InstanceMappedToResource':
      return data.opens ? [[ResourceOrigin, data.resourceId]] : [];
    case 'ResourceLocked':
      return [[LockOrigin, data.lockId]];
    case 'LockFulfilled':
      return data.tracked ? [[Parcels, data.lockId]] : [];
    case 'GoodsReturned':
      return [[Parcels, data.lockId]];
    case 'BookingArchived':
    case 'BookingRecalled':
      return [
        [LockOrigin, data.lockId],
        [Archive, archiveIdOf(data.productId, data.month)],
      ];
    default:
      return [];
  }
}
