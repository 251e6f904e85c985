import type { DomainEvent, Instant } from '@daybook/kernel';
import type {
  Blockade,
  CostingTerms,
  InstanceChanges,
  InstanceFacts,
  LockFacts,
  LockTerms,
  Loss,
  MovementFacts,
  PastBooking,
  Product,
  ProductLabels,
  RemovalCause,
  ResourceFacts,
  ResourceKind,
  ReturnedPart,
  Shipment,
} from './facts';

type EntryEvent<Type extends string, Data> = DomainEvent<Type, { readonly productId: string } & Data>;
type MovementEvent<Type extends string, Data> = EntryEvent<Type, Data & MovementFacts>;
type OfInstance = Readonly<{ instanceId: string }>;
/** One event covers many instances, so that whatever one lock can hold can also leave in one commit. */
type OfInstances = Readonly<{ instanceIds: readonly string[] }>;
type OfLock = Readonly<{ lockId: string; owner: string }>;

export type LocationCreated = DomainEvent<'LocationCreated', Readonly<{ location: string; name: string }>>;

export type InventoryEntryCreated = EntryEvent<
  'InventoryEntryCreated',
  Product & { readonly entryId: string }
>;
export type InventoryEntryUpdated = EntryEvent<'InventoryEntryUpdated', ProductLabels>;
export type ResourceCreated = EntryEvent<'ResourceCreated', ResourceFacts>;

export type CostingStarted = MovementEvent<'CostingStarted', CostingTerms & { readonly currency: string }>;
/** It records the total, however many layers that is spread over. */
export type StockRevalued = MovementEvent<'StockRevalued', object>;

export type InstanceAdded = MovementEvent<'InstanceAdded', InstanceFacts>;
/** A part of the instance `from` has moved, and is a new one. */
export type InstanceSplit = MovementEvent<'InstanceSplit', InstanceFacts & { readonly from: string }>;
/** Followed by the `GoodsReturned` that values it. */
export type InstanceReturned = EntryEvent<
  'InstanceReturned',
  InstanceFacts & { readonly appliesAt?: Instant }
>;
/** With a `revision` it states all features and any expiry date, which is how a return finds them again. */
export type InstanceUpdated = MovementEvent<
  'InstanceUpdated',
  OfInstance & InstanceChanges & { readonly note?: string; readonly revision?: number }
>;
export type InstanceMoved = MovementEvent<'InstanceMoved', OfInstances & { readonly to: string }>;
export type InstanceRemoved = MovementEvent<
  'InstanceRemoved',
  OfInstances & { readonly cause: RemovalCause }
>;
export type InstanceExpired = EntryEvent<'InstanceExpired', OfInstances>;
export type InstancePacked = EntryEvent<'InstancePacked', OfInstances & { readonly packageId: string }>;
export type InstanceUnpacked = EntryEvent<'InstanceUnpacked', OfInstances & { readonly packageId: string }>;
/** `opens` is set when the resource is one that Daybook makes, and it held no instance until now. */
export type InstanceMappedToResource = EntryEvent<
  'InstanceMappedToResource',
  OfInstance & { readonly resourceId: string; readonly opens?: ResourceKind }
>;
export type InstanceUnmappedFromResource = EntryEvent<
  'InstanceUnmappedFromResource',
  OfInstance & { readonly resourceId: string }
>;

export type ResourceLocked = EntryEvent<'ResourceLocked', LockFacts>;
/** With neither `blockades`, their numbers, nor `quantity`, all that the lock held and waited for is released. */
export type ResourceUnlocked = EntryEvent<
  'ResourceUnlocked',
  OfLock & { readonly blockades?: readonly number[]; readonly quantity?: string }
>;
/** Without `shipments` it confirms a booking. Only `tracked` ones say enough for the goods to be returned. */
export type LockFulfilled = MovementEvent<
  'LockFulfilled',
  OfLock & { readonly shipments?: readonly Shipment[]; readonly location?: string; readonly tracked?: true }
>;
export type LockExtended = EntryEvent<'LockExtended', OfLock & { readonly expiresAt: Instant }>;
/** The lock no longer runs out. */
export type LockKept = EntryEvent<'LockKept', OfLock>;
export type LockExpired = EntryEvent<'LockExpired', OfLock & { readonly expiredAt: Instant }>;
/** A waiting lock gets stock. A blockade whose number it has already grows by that quantity. */
export type LockServed = EntryEvent<'LockServed', OfLock & { readonly blockades: readonly Blockade[] }>;
export type LocksDisplaced = EntryEvent<'LocksDisplaced', OfInstance & { readonly losses: readonly Loss[] }>;
export type GoodsReturned = MovementEvent<
  'GoodsReturned',
  OfLock & { readonly parts: readonly ReturnedPart[] }
>;

/** A confirmed booking that has ended leaves the entry for the archive of its month. No view changes. */
export type BookingArchived = EntryEvent<'BookingArchived', OfLock & PastBooking>;
/** It comes back in order to be released. */
export type BookingRecalled = EntryEvent<
  'BookingRecalled',
  LockTerms & PastBooking & { readonly startedAt: Instant }
>;

/** Work that Daybook owes and does in further commits: serving those who wait, or archiving bookings. */
export type OwedWork = 'HANDOVER' | 'ARCHIVING';
/** `from` is the place in the queue at which a handover goes on. */
export type WorkDeferred = EntryEvent<'WorkDeferred', { readonly work: OwedWork; readonly from?: number }>;
export type WorkFinished = EntryEvent<'WorkFinished', { readonly work: OwedWork }>;

export type NewInstance = InstanceAdded | InstanceSplit | InstanceReturned;
export type InstanceEvent =
  | NewInstance
  | InstanceUpdated
  | InstanceMoved
  | InstanceRemoved
  | InstanceExpired
  | InstancePacked
  | InstanceUnpacked
  | InstanceMappedToResource
  | InstanceUnmappedFromResource;
export type LockChange =
  ResourceUnlocked | LockFulfilled | LockExtended | LockKept | LockExpired | LockServed | GoodsReturned;
export type ArchiveEvent = BookingArchived | BookingRecalled;

/** An event of one product. */
export type InventoryEvent =
  | InventoryEntryCreated
  | InventoryEntryUpdated
  | ResourceCreated
  | CostingStarted
  | StockRevalued
  | InstanceEvent
  | ResourceLocked
  | LockChange
  | LocksDisplaced
  | ArchiveEvent
  | WorkDeferred
  | WorkFinished;
