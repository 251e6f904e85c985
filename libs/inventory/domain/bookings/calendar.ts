import { type Instant, SortedMap } from '@daybook/kernel';
import { exceeds, minus, plus } from '../amounts';
import type { Slot } from '../events';

/**
 * One instance's bookings as steps: how many places are taken from each instant until the next. It holds only
 * the instants at which that number changes, so a question about a period reads that period alone.
 */
export type Calendar = SortedMap<Instant, string>;

export const EMPTY_CALENDAR: Calendar = SortedMap.of();

export function withBooking(calendar: Calendar, slot: Slot, places: string): Calendar {
  return shifted(calendar, slot, (taken) => plus(taken, places));
}

export function withoutBooking(calendar: Calendar, slot: Slot, places: string): Calendar {
  return shifted(calendar, slot, (taken) => minus(taken, places));
}

/** The most places taken at once, from `from` until `to` or for ever. It looks no further once all `places` are. */
export function peakOf(
  calendar: Calendar,
  { from, to }: { from: Instant; to?: Instant },
  places: string,
): string {
  let peak = takenAt(calendar, from);
  for (const [at, taken] of calendar.entries(from)) {
    if ((to !== undefined && at >= to) || !exceeds(places, peak)) break;
    if (exceeds(taken, peak)) peak = taken;
  }
  return peak;
}

function takenAt(calendar: Calendar, instant: Instant): string {
  const [step] = calendar.entriesReversed(instant);
  return step?.[1] ?? '0';
}

function shifted(calendar: Calendar, { from, to }: Slot, shift: (taken: string) => string): Calendar {
  let next = calendar.with(from, shift(takenAt(calendar, from))).with(to, takenAt(calendar, to));
  for (const [at, taken] of calendar.entries(from)) {
    if (at >= to) break;
    if (at > from) next = next.with(at, shift(taken));
  }
  return withoutIdleStep(withoutIdleStep(next, to), from);
}

function withoutIdleStep(calendar: Calendar, at: Instant): Calendar {
  const [step, previous] = calendar.entriesReversed(at);
  return step?.[1] === (previous?.[1] ?? '0') ? calendar.without(at) : calendar;
}
