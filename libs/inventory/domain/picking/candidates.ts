import { type Condition, epochMsOf, type Instant, instantAt, present, satisfies } from '@daybook/kernel';
import { least, surplus, wholePartOf } from '../amounts';
import { EMPTY_CALENDAR, peakOf } from '../bookings/calendar';
import { type Entry, instanceIn, resourceOf } from '../entry/state';
import type { Slot } from '../events';
import { dateOf, freeOf, isExpired, type StockedInstance } from '../instances/instance';
import { isSerialised, isTemporal } from '../products/product';
import { type Resource, withinCapacity } from '../resources/resource';
import { type Seek, seekIn } from './criteria-search';
import { COMMON_LANE, EVERYTHING, ranksOfDay } from './free-stock-index';

export interface Candidate {
  readonly instance: StockedInstance;
  readonly resource: Resource;
}

export interface CandidateSearch {
  readonly criteria?: Condition;
  readonly fromRank?: number;
  /** The periods that an instance must stay good throughout. */
  readonly during?: readonly Slot[];
  /** The resources that the caller has filled meanwhile. Their other instances are passed over. */
  readonly filled?: ReadonlySet<string>;
}

interface Lane {
  readonly name: string;
  readonly seek: Seek;
  rank: number;
}

/** The unexpired instances with free stock that meet the criteria, in the order in which a lock takes them. */
export function* candidatesOf(
  entry: Entry,
  now: Instant,
  { criteria, fromRank = 0, during = [], filled }: CandidateSearch,
): Generator<Candidate & { readonly rank: number }> {
  const goodAt = during.reduce(
    (latest, { to }) => (to > latest ? instantAt(epochMsOf(to) - 1) : latest),
    now,
  );
  const start = Math.max(fromRank, isTemporal(entry.product) ? 0 : ranksOfDay(dateOf(goodAt)).first);
  const lanes: Lane[] = [];
  const line = (lane: Lane, from: number): void => {
    lane.rank = lane.seek(from);
    if (lane.rank !== Infinity)
      lanes.splice(lanes.findLastIndex(({ rank }) => rank > lane.rank) + 1, 0, lane);
  };
  const open = (name: string): void =>
    line({ name, seek: seekIn(entry, name, criteria), rank: start }, start);

  open(COMMON_LANE);
  const unopened = entry.cappedResources.entries();
  for (let waiting = unopened.next(); ;) {
    // Lanes stand highest rank first. A capped resource is opened only once its first instance could be next.
    for (; !waiting.done && waiting.value[0] < (lanes.at(-1)?.rank ?? Infinity); waiting = unopened.next()) {
      open(waiting.value[1]);
    }
    const lane = lanes.pop();
    if (!lane) return;
    const { name, rank } = lane;
    const instance = instanceIn(
      entry,
      present(entry.freeStock.get([name, EVERYTHING, rank]), 'the indexed instance'),
    );
    if (!isExpired(instance, goodAt) && meets(entry, instance, criteria)) {
      yield { instance, resource: present(resourceOf(entry, instance), 'the resource'), rank };
    }
    if (!filled?.has(name)) line(lane, rank + 1);
  }
}

export function meets(
  { product }: Entry,
  instance: StockedInstance,
  criteria: Condition | undefined,
): boolean {
  return (
    !criteria || satisfies({ ...instance, id: instance.instanceId, productId: product.productId }, criteria)
  );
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
  { calendars }: Entry,
  { instance, resource }: Candidate,
  slots: readonly Slot[],
): string {
  const places = wholePartOf(withinCapacity(resource, freeOf(instance)));
  const calendar = calendars.get(instance.instanceId) ?? EMPTY_CALENDAR;
  let free = places;
  for (const slot of slots) {
    free = least(free, surplus(places, peakOf(calendar, slot, places)));
    if (free === '0') break;
  }
  return free;
}
