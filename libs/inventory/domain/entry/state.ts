import {
  epochMsOf,
  type Instant,
  instantAt,
  notFound,
  ok,
  present,
  type Result,
  SortedMap,
} from '@daybook/kernel';
import { wholePartOf } from '../amounts';
import { peakOf } from '../bookings/calendar';
import { type Occupancy, VACANT } from '../bookings/occupancy';
import type { Costing } from '../costing/layers';
import type { OwedWork } from '../events';
import type { BlockadeFacts, Product, Room } from '../facts';
import type { StockedInstance } from '../instances/instance';
import type { StockedLock } from '../locks/lock';
import type { FreeStockIndex } from '../picking/free-stock-index';
import type { Rank } from '../picking/rank';
import type { Resource } from '../resources/resource';

/** A blockade as its instance sees it. One without a slot never ends. */
export type HoldKey = readonly [instanceId: string, endsAt: string, lockOrder: number];

/** Sorts after every instant. */
const NEVER = 'never';

/** The figures of an entry that are not collections. */
export interface EntryTotals {
  readonly entryId: string;
  readonly product: Product;
  readonly onHand: string;
  readonly held: string;
  readonly mappedInstances: number;
  /** The `order` of the next instance or layer. */
  readonly nextOrder: number;
  readonly nextResourceOrder: number;
  readonly nextLockOrder: number;
  /** Locks that ran out by this epoch millisecond hold nothing any more. */
  readonly lapsedUpTo: number;
  /** The date of the latest arrival or revaluation. */
  readonly valuedAt?: Instant;
  /** How often goods have left or were revalued. Each time ends the chance to undo the receipts before it. */
  readonly outflows: number;
  /** Work that is left for further commits, each with the place at which it goes on. */
  readonly owed: Readonly<Partial<Record<OwedWork, number>>>;
}

/** One product's stock. It holds what is in stock and what is held, never what has gone or ended. */
export interface Entry extends EntryTotals {
  readonly instances: SortedMap<string, StockedInstance>;
  readonly resources: SortedMap<string, Resource>;
  readonly locks: SortedMap<string, StockedLock>;
  readonly costing?: Costing;
  /** The owner of each lock that will run out, or that has and whose `LockExpired` is not recorded yet. */
  readonly lockDeadlines: SortedMap<readonly [epochMs: number, lockId: string], string>;
  /** The instances whose `InstanceExpired` is still to be recorded. */
  readonly expiries: SortedMap<readonly [expiryDate: string, instanceId: string], true>;
  /** For each month that has archived bookings, when the last of them ends. */
  readonly archives: SortedMap<string, Instant>;
  /** By floor, the rooms that have grown or were split. They may be marked as full without being so. */
  readonly resized: SortedMap<number, bigint>;

  // Indexes, which follow from the collections above.
  /** An earlier release could store two serial numbers that have one key. */
  readonly serials: SortedMap<readonly [serialKey: string, instanceId: string], true>;
  /** The id of the lock. */
  readonly holds: SortedMap<HoldKey, string>;
  readonly occupancy: Occupancy;
  /** The ids of the locks that wait, by their order. */
  readonly waiting: SortedMap<number, string>;
  /** The ids of the confirmed bookings that can be archived once they have ended. */
  readonly confirmed: SortedMap<readonly [endsAt: Instant, lockOrder: number], string>;
  readonly freeStock: FreeStockIndex;
  /** The id of each resource that has a `firstRank`, by that rank. */
  readonly cappedResources: SortedMap<Rank, string>;
}

export function emptyEntry(entryId: string, product: Product): Entry {
  return {
    entryId,
    product,
    onHand: '0',
    held: '0',
    mappedInstances: 0,
    nextOrder: 1,
    nextResourceOrder: 0,
    nextLockOrder: 0,
    lapsedUpTo: Number.MIN_SAFE_INTEGER,
    valuedAt: undefined,
    outflows: 0,
    owed: {},
    instances: SortedMap.of(),
    resources: SortedMap.of(),
    locks: SortedMap.of(),
    costing: undefined,
    lockDeadlines: SortedMap.of(),
    expiries: SortedMap.of(),
    archives: SortedMap.of(),
    resized: SortedMap.of(),
    serials: SortedMap.of(),
    holds: SortedMap.of(),
    occupancy: VACANT,
    waiting: SortedMap.of(),
    confirmed: SortedMap.of(),
    freeStock: SortedMap.of(),
    cappedResources: SortedMap.of(),
  };
}

/** Spelled out, because spreading an object of this size takes longer than all the rest of a lock. */
export function changed(entry: Entry, changes: Partial<Entry>): Entry {
  const copy: Record<keyof Entry, unknown> = {
    entryId: entry.entryId,
    product: entry.product,
    onHand: entry.onHand,
    held: entry.held,
    mappedInstances: entry.mappedInstances,
    nextOrder: entry.nextOrder,
    nextResourceOrder: entry.nextResourceOrder,
    nextLockOrder: entry.nextLockOrder,
    lapsedUpTo: entry.lapsedUpTo,
    valuedAt: entry.valuedAt,
    outflows: entry.outflows,
    owed: entry.owed,
    instances: entry.instances,
    resources: entry.resources,
    locks: entry.locks,
    costing: entry.costing,
    lockDeadlines: entry.lockDeadlines,
    expiries: entry.expiries,
    archives: entry.archives,
    resized: entry.resized,
    serials: entry.serials,
    holds: entry.holds,
    occupancy: entry.occupancy,
    waiting: entry.waiting,
    confirmed: entry.confirmed,
    freeStock: entry.freeStock,
    cappedResources: entry.cappedResources,
  };
  return Object.assign(copy, changes) as Entry;
}

export function findInstance({ instances }: Entry, instanceId: string): Result<StockedInstance> {
  const instance = instances.get(instanceId);
  return instance ? ok(instance) : notFound('instance in stock', instanceId);
}

/** For an instance that must be in stock. */
export function instanceIn({ instances }: Entry, instanceId: string): StockedInstance {
  return present(instances.get(instanceId), 'the instance');
}

export function lockIn({ locks }: Entry, lockId: string): StockedLock {
  return present(locks.get(lockId), 'the lock');
}

export function resourceOf(
  { resources }: Entry,
  instance: StockedInstance | undefined,
): Resource | undefined {
  return instance?.resourceId === undefined ? undefined : resources.get(instance.resourceId);
}

export function roomOf({ instances }: Entry, instanceId: string): Room | undefined {
  const instance = instances.get(instanceId);
  return instance && { order: instance.order, places: wholePartOf(instance.quantity) };
}

/** What must stay of an instance: what is held, or the most places that are booked at once from now on. */
export function heldOf({ occupancy }: Entry, { instanceId, held }: StockedInstance, now: Instant): string {
  return held === '0' ? String(peakOf(occupancy.calendars.get(instanceId), { from: now })) : held;
}

/** The instances in stock whose serial numbers have this key. */
export function* withSerialKey({ serials }: Entry, serialKey: string): Generator<string> {
  for (const [[key, instanceId]] of serials.entries([serialKey, ''])) {
    if (key !== serialKey) return;
    yield instanceId;
  }
}

export function holdKeyOf({ order }: StockedLock, { instanceId, slot }: BlockadeFacts): HoldKey {
  return [instanceId, slot?.to ?? NEVER, order];
}

/** The lock of each slot on the instance that has ended, the latest first. */
export function* locksEnded(entry: Entry, instanceId: string, now: Instant): Generator<StockedLock> {
  const justAfterNow: HoldKey = [instanceId, instantAt(epochMsOf(now) + 1), 0];
  for (const [[heldId, endsAt], lockId] of entry.holds.entriesReversed(justAfterNow)) {
    if (heldId !== instanceId) return;
    if (endsAt <= now) yield lockIn(entry, lockId);
  }
}

/** The lock of each blockade that holds the instance now or later: the newest first, and then the slots. */
export function* locksHolding(entry: Entry, instanceId: string, now: Instant): Generator<StockedLock> {
  for (const [[heldId, endsAt], lockId] of entry.holds.entriesReversed([instanceId, NEVER, Infinity])) {
    if (heldId !== instanceId || endsAt <= now) return;
    yield lockIn(entry, lockId);
  }
}
