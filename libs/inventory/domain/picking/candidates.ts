import {
  type Budget,
  type Condition,
  epochMsOf,
  type Instant,
  instantAt,
  matcherOf,
  present,
} from '@daybook/kernel';
import { surplus, wholePartOf } from '../amounts';
import { larger } from '../bookings/calendar';
import { firstUnmarked, fullDuring } from '../bookings/full-rooms';
import { type Occupancy, peakIn } from '../bookings/occupancy';
import { type Entry, instanceIn, resourceOf } from '../entry/state';
import type { Slot, Wish } from '../facts';
import { dateOf, freeOf, isExpired, type StockedInstance } from '../instances/instance';
import { keyed, searchKeysOf } from '../instances/serials';
import { isSerialised, isTemporal } from '../products/product';
import { type Resource, withinCapacity } from '../resources/resource';
import { ranksOf, seekFor } from './criteria-search';
import { COMMON_LANE, EVERYTHING } from './free-stock-index';
import { FIRST_RANK, justAfter, NO_RANK, orderOfRank, type Rank, rankOfOrder } from './rank';
import { type Cursor, lineUp, type Seek } from './seeks';

const STEPS_PER_CANDIDATE = 2;

export interface Candidate {
  readonly instance: StockedInstance;
  readonly resource: Resource;
}

/** What every search for stock is given. */
export interface Search {
  readonly now: Instant;
  readonly budget: Budget;
  /** The archived bookings that may overlap the slots. */
  readonly past?: readonly Occupancy[];
  /** The ids of the only instances to look at. */
  readonly among?: readonly string[];
}

interface Progress {
  readonly fromRank?: Rank;
  /** The resources that the caller has filled meanwhile. Their other instances are passed over. */
  readonly filled?: ReadonlySet<string>;
}

/** The instances with free stock that suit a wish and stay good throughout its slots, in the picking order. */
export function* candidatesOf(
  entry: Entry,
  wish: Wish,
  search: Search,
  { fromRank = FIRST_RANK, filled }: Progress = {},
): Generator<Candidate & { readonly rank: Rank }> {
  const { now, budget, among } = search;
  const { slots = [], criteria, location } = wish;
  const goodAt = slots.reduce((latest, { to }) => (to > latest ? instantAt(epochMsOf(to) - 1) : latest), now);
  const start = isTemporal(entry.product) || fromRank > dateOf(goodAt) ? fromRank : dateOf(goodAt);

  const conditions: Condition[] = criteria ? [keyed(criteria)] : [];
  if (location !== undefined) conditions.push({ field: 'location', eq: location });
  const seeks = among ? [ranksOf(entry, among)] : [];
  if (isTemporal(entry.product)) seeks.push(pastFullRooms(entry, slots, search));
  budget.spend(STEPS_PER_CANDIDATE + (among?.length ?? 0) + (slots.length >> 3));
  const seekIn = seekFor(entry, conditions, seeks, budget);

  const lanes: (Cursor & { readonly name: string })[] = [];
  const open = (name: string): void => lineUp(lanes, { name, seek: seekIn(name), rank: start }, start);
  open(COMMON_LANE);
  const unopened = entry.cappedResources.entries();
  for (let next = unopened.next(); ;) {
    // A capped resource is opened only once its first instance could be next.
    for (; !next.done && next.value[0] < (lanes.at(-1)?.rank ?? NO_RANK); next = unopened.next())
      open(next.value[1]);
    const lane = lanes.pop();
    if (!lane) return;
    budget.spend(STEPS_PER_CANDIDATE);
    const { name, rank } = lane;
    const instance = instanceIn(
      entry,
      present(entry.freeStock.get([name, EVERYTHING, rank]), 'the indexed instance'),
    );
    if (!isExpired(instance, goodAt) && suits(entry, instance, wish, budget))
      yield { instance, resource: present(resourceOf(entry, instance), 'the resource'), rank };
    if (!filled?.has(name)) lineUp(lanes, lane, justAfter(rank));
  }
}

export function suits(
  { product }: Entry,
  instance: StockedInstance,
  { criteria, location }: Wish,
  budget: Budget,
): boolean {
  if (location !== undefined && instance.location !== location) return false;
  if (!criteria) return true;
  const { matches, cost } = matcherOf(keyed(criteria));
  budget.spend(cost);
  const {
    instanceId: id,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    resourceId,
    createdAt,
    features,
  } = instance;
  const { serialKey, batchKey, vin } = searchKeysOf(product, instance);
  const { productId } = product;
  return matches({
    id,
    productId,
    serialNumber,
    batchId,
    quantity,
    expiryDate,
    resourceId,
    createdAt,
    features,
    location: instance.location,
    serialKey,
    batchKey,
    vin,
  });
}

/** Whether the instance is locked and shipped only in one piece. */
export function isIndivisible(
  { product }: Entry,
  instance: StockedInstance,
  resource: Resource | undefined,
): boolean {
  return resource?.kind === 'INDIVIDUAL' || instance.contents !== undefined || isSerialised(product);
}

/** The places that are free during all of the slots. Bookings that never meet can share one place. */
export function freePlacesOf(
  { occupancy }: Entry,
  { instance, resource }: Candidate,
  slots: readonly Slot[],
  { past = [], budget }: Search,
): string {
  const places = wholePartOf(withinCapacity(resource, freeOf(instance)));
  const [occupancies, all] = [[occupancy, ...past], BigInt(places)];
  let taken = 0n;
  for (const slot of slots) {
    taken = larger(taken, peakIn(occupancies, instance.instanceId, slot, budget));
    if (taken >= all) break;
  }
  return surplus(places, String(taken));
}

function pastFullRooms(
  { occupancy, resized }: Entry,
  slots: readonly Slot[],
  { past = [], budget }: Search,
): Seek {
  const known = new Map<number, bigint>();
  const fullOn = (floor: number): bigint => {
    const full =
      known.get(floor) ??
      [occupancy, ...past].reduce(
        (mask, { fullRooms }) => mask | fullDuring(fullRooms, floor, slots, budget),
        0n,
      ) & ~(resized.get(floor) ?? 0n);
    known.set(floor, full);
    return full;
  };
  return (from) => {
    const order = firstUnmarked(orderOfRank(from), fullOn);
    return order === orderOfRank(from) ? from : rankOfOrder(order);
  };
}
