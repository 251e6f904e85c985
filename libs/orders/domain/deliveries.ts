// When the quantity that a customer has was invoiced, so that no credit note is dated before what it undoes.
// Only services and bookings are judged by this. Of goods, inventory knows when each instance left.
import { Decimal, formatDecimal, type Instant, latestOf, sumOf } from '@daybook/kernel';

/** Beyond this many, the oldest two count as one, of the later date. */
const MAX_DELIVERIES = 50;

/** In the order of invoicing. */
export type Deliveries = readonly (readonly [appliesAt: Instant, quantity: string])[];

export function withDelivery(before: Deliveries, appliesAt: Instant, quantity: string): Deliveries {
  const all: Deliveries = [...before, [appliesAt, quantity]];
  const [first, second] = all;
  return first && second && all.length > MAX_DELIVERIES
    ? [[latestOf(first[0], second[0]), formatDecimal(sumOf([first[1], second[1]]))], ...all.slice(2)]
    : all;
}

/** The last delivered comes back first. */
export function withReturn(before: Deliveries, quantity: string): Deliveries {
  let rest = new Decimal(quantity);
  return before
    .toReversed()
    .flatMap(([at, delivered]): Deliveries => {
      const taken = Decimal.min(rest, delivered);
      rest = rest.minus(taken);
      return taken.equals(delivered) ? [] : [[at, formatDecimal(taken.negated().plus(delivered))]];
    })
    .reverse();
}

export function canComeBack(deliveries: Deliveries, appliesAt: Instant, quantity: string): boolean {
  const undoable = deliveries.slice(deliveries.findLastIndex(([at]) => at > appliesAt) + 1);
  return sumOf(undoable.map(([, delivered]) => delivered)).greaterThanOrEqualTo(quantity);
}
