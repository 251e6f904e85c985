// How a period is cut into pieces that each have one price.
import { type Budget, DAY_MS } from '@daybook/kernel';
import type { Calendar } from './calendar';

/** A composite's choice of a range by the date or time at which a piece starts. */
export interface TimedChoice {
  readonly timeZone: string;
  /** The local time up to which the choice surely holds. The same time if it does not hold then. */
  holdsUntil(localTime: number): number;
}

/** The first instant after `from` at which one of the choices would be another, or else `limit`. */
export function endOfPiece(
  from: number,
  limit: number,
  choices: readonly TimedChoice[],
  { calendar, budget }: { readonly calendar: Calendar; readonly budget: Budget },
): number {
  let instant = from;
  while (instant < limit) {
    budget.spend(choices.length);
    let next = limit;
    for (const choice of choices) {
      const offset = calendar.offsetAt(instant, choice.timeZone);
      next = Math.min(next, choice.holdsUntil(instant + offset) - offset);
    }
    if (next === instant) return instant;
    // A change of the clocks may jump into another range, or back into an earlier one.
    for (const { timeZone } of choices) next = calendar.steadyUntil(instant, next, timeZone);
    instant = next;
  }
  return limit;
}

export function daysInMonthOf(day: number): number {
  const date = new Date(day);
  const first = date.setUTCDate(1);
  return (date.setUTCMonth(date.getUTCMonth() + 1) - first) / DAY_MS;
}
