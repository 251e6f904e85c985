import { type Decimal, type Instant, SortedMap, ZERO } from '@daybook/kernel';
import type { EntryType } from './events';

export type Sides = Readonly<Record<EntryType, Decimal>>;

/** The sums of what is still to come on an account, and how those sums will change with time. */
export interface Upcoming {
  readonly sums: Sides;
  readonly changes: SortedMap<Instant, Sides>;
}

/** Sorts after every instant. */
export const NEVER = '~' as Instant;

const NOTHING: Sides = { DEBIT: ZERO, CREDIT: ZERO };

export const NOTHING_UPCOMING: Upcoming = { sums: NOTHING, changes: SortedMap.of() };

/** Folds in the changes whose time has come, so that only the future is kept. */
export function upcomingAt(upcoming: Upcoming, now: Instant): Upcoming {
  if (upcoming.changes.size === 0) return upcoming;
  let { sums, changes } = upcoming;
  for (const [at, change] of upcoming.changes.entries()) {
    if (at > now) break;
    sums = { DEBIT: sums.DEBIT.plus(change.DEBIT), CREDIT: sums.CREDIT.plus(change.CREDIT) };
    changes = changes.without(at);
  }
  return { sums, changes };
}

/** Counts an amount as upcoming from now until the given instant, or without end. A negative amount takes one back. */
export function upcomingUntil(
  { sums, changes }: Upcoming,
  type: EntryType,
  amount: Decimal,
  end: Instant | null,
): Upcoming {
  const until = end ?? NEVER;
  const before = changes.get(until) ?? NOTHING;
  const change = { ...before, [type]: before[type].minus(amount) };
  const isVoid = change.DEBIT.isZero() && change.CREDIT.isZero();
  return {
    sums: { ...sums, [type]: sums[type].plus(amount) },
    changes: isVoid ? changes.without(until) : changes.with(until, change),
  };
}
