import { type Budget, SortedMap } from '@daybook/kernel';
import type { BlockadeFacts, Room, Slot } from '../facts';
import { type Calendar, larger, peakOf, stretchesOf, withBooking } from './calendar';
import { firstOf, type FullRooms, marked } from './full-rooms';

/** The slots that a set of bookings takes: an entry's own, or those of one month of its archive. */
export interface Occupancy {
  /** By instance. */
  readonly calendars: SortedMap<string, Calendar>;
  readonly fullRooms: FullRooms;
}

export const VACANT: Occupancy = { calendars: SortedMap.of(), fullRooms: SortedMap.of() };

const MAX_MARKS_PER_SLOT = 8;
const STEPS_PER_PEAK = 2;

/** Without a `room` the instance has left, and a slot that has ended may outlast it. */
export function occupied(
  occupancy: Occupancy,
  { instanceId, quantity, slot }: BlockadeFacts,
  room: Room | undefined,
): Occupancy {
  if (!slot || !room) return occupancy;
  const calendar = withBooking(occupancy.calendars.get(instanceId), slot, BigInt(quantity));
  let { fullRooms } = occupancy;
  for (const stretch of firstOf(stretchesOf(calendar, slot, BigInt(room.places)), MAX_MARKS_PER_SLOT))
    fullRooms = marked(fullRooms, room.order, stretch, true);
  return { calendars: withCalendar(occupancy, instanceId, calendar), fullRooms };
}

export function vacated(
  occupancy: Occupancy,
  { instanceId, quantity, slot }: BlockadeFacts,
  room: Room | undefined,
): Occupancy {
  if (!slot || !room) return occupancy;
  const before = occupancy.calendars.get(instanceId);
  const wasFull = peakOf(before, slot) >= BigInt(room.places);
  return {
    calendars: withCalendar(occupancy, instanceId, withBooking(before, slot, -BigInt(quantity))),
    fullRooms: wasFull ? marked(occupancy.fullRooms, room.order, slot, false) : occupancy.fullRooms,
  };
}

/** The most places of an instance that all these bookings together take at once. */
export function peakIn(
  occupancies: readonly Occupancy[],
  instanceId: string,
  slot: Slot,
  budget: Budget,
): bigint {
  budget.spend(STEPS_PER_PEAK * occupancies.length);
  const busy = occupancies
    .map(({ calendars }) => calendars.get(instanceId))
    .filter((calendar) => peakOf(calendar, slot) > 0n);
  return jointPeakOf(busy, slot, budget);
}

function jointPeakOf([first, ...others]: readonly Calendar[], slot: Slot, budget: Budget): bigint {
  if (others.length === 0) return peakOf(first, slot);
  let peak = 0n;
  for (const stretch of stretchesOf(first, slot, 0n)) {
    budget.spend(STEPS_PER_PEAK * others.length);
    peak = larger(peak, stretch.taken + jointPeakOf(others, stretch, budget));
  }
  return peak;
}

function withCalendar(
  { calendars }: Occupancy,
  instanceId: string,
  calendar: Calendar,
): Occupancy['calendars'] {
  return calendar ? calendars.with(instanceId, calendar) : calendars.without(instanceId);
}
