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
import type { Calendar } from '../bookings/calendar';
import type { InventoryEntryCreated, Product } from '../events';
import type { StockedInstance } from '../instances/instance';
import type { Blockade, Lock } from '../locks/lock';
import type { FreeStockIndex } from '../picking/free-stock-index';
import type { Resource } from '../resources/resource';

/** A blockade as its instance sees it. One without a slot never ends. */
export type HoldKey = readonly [instanceId: string, endsAt: string, lockId: string];

/** Sorts after every instant. */
const NEVER = 'never';

/** The figures of an entry that are not collections. */
export interface EntryTotals {
  readonly entryId: string;
  readonly product: Product;
  readonly onHand: string;
  readonly held: string;
  readonly mappedInstances: number;
  /** The `order` of the next instance or resource. */
  readonly nextOrder: number;
  /** Locks that ran out by this epoch millisecond hold nothing any more. */
  readonly lapsedUpTo: number;
}

/** One product's stock. It holds what is in stock and what is held, never what has gone or ended. */
export interface Entry extends EntryTotals {
  readonly instances: SortedMap<string, StockedInstance>;
  readonly resources: SortedMap<string, Resource>;
  readonly locks: SortedMap<string, Lock>;
  /** By instance. */
  readonly calendars: SortedMap<string, Calendar>;
  /** The owner of each lock that will run out, or that has and whose `LockExpired` is not recorded yet. */
  readonly lockDeadlines: SortedMap<readonly [epochMs: number, lockId: string], string>;
  /** The instances whose `InstanceExpired` is still to be recorded. */
  readonly expiries: SortedMap<readonly [expiryDate: string, instanceId: string], true>;

  // Indexes, which follow from the collections above.
  /** The instance of each serial number. */
  readonly serials: SortedMap<string, string>;
  readonly holds: SortedMap<HoldKey, true>;
  readonly freeStock: FreeStockIndex;
  /** The id of each resource that has a `firstRank`, by that rank. */
  readonly cappedResources: SortedMap<number, string>;
}

export function emptyEntry({ data: { entryId, ...product } }: InventoryEntryCreated): Entry {
  return {
    entryId,
    product,
    onHand: '0',
    held: '0',
    mappedInstances: 0,
    nextOrder: 0,
    lapsedUpTo: Number.MIN_SAFE_INTEGER,
    instances: SortedMap.of(),
    resources: SortedMap.of(),
    locks: SortedMap.of(),
    calendars: SortedMap.of(),
    lockDeadlines: SortedMap.of(),
    expiries: SortedMap.of(),
    serials: SortedMap.of(),
    holds: SortedMap.of(),
    freeStock: SortedMap.of(),
    cappedResources: SortedMap.of(),
  };
}

export function findInstance({ instances }: Entry, instanceId: string): Result<StockedInstance> {
  const instance = instances.get(instanceId);
  return instance ? ok(instance) : notFound('instance in stock', instanceId);
}

/** For an instance that must be in stock. */
export function instanceIn({ instances }: Entry, instanceId: string): StockedInstance {
  return present(instances.get(instanceId), 'the instance');
}

export function resourceOf(
  { resources }: Entry,
  instance: StockedInstance | undefined,
): Resource | undefined {
  return instance?.resourceId === undefined ? undefined : resources.get(instance.resourceId);
}

export function holdKeyOf(lockId: string, { instanceId, slot }: Blockade): HoldKey {
  return [instanceId, slot?.to ?? NEVER, lockId];
}

/** The lock of each slot on the instance that has ended, the latest first. */
export function* locksEnded({ holds, locks }: Entry, instanceId: string, now: Instant): Generator<Lock> {
  for (const [[heldId, endsAt, lockId]] of holds.entriesReversed([
    instanceId,
    instantAt(epochMsOf(now) + 1),
    '',
  ])) {
    if (heldId !== instanceId) return;
    if (endsAt <= now) yield present(locks.get(lockId), 'the lock');
  }
}

/** The lock of each blockade that holds the instance now or later. A slot that has ended holds nothing. */
export function* locksHolding({ holds, locks }: Entry, instanceId: string, now: Instant): Generator<Lock> {
  for (const [[heldId, endsAt, lockId]] of holds.entries([instanceId, now, ''])) {
    if (heldId !== instanceId) return;
    if (endsAt > now) yield present(locks.get(lockId), 'the lock');
  }
}
