import {
  type Aggregate,
  Decimal,
  type DomainEvent,
  formatDecimal,
  type Instant,
  present,
} from '@daybook/kernel';
import type { HoldEvent, HoldTerms } from './events';
import { type Upcoming, upcomingAt, upcomingUntil } from './upcoming';

export const HOLD_STATUSES = ['ACTIVE', 'CAPTURED', 'RELEASED', 'EXPIRED'] as const;
export type HoldStatus = (typeof HOLD_STATUSES)[number];

/** Money set aside on an account. Plain JSON, so that the read model keeps the same fold. */
export interface Hold extends HoldTerms {
  readonly captured: string;
  readonly remaining: string;
  readonly status: HoldStatus;
}

const ENDINGS = { HoldCaptured: 'CAPTURED', HoldReleased: 'RELEASED', HoldExpired: 'EXPIRED' } as const;

export function isHoldEvent<Event extends DomainEvent>(event: Event): event is Event & HoldEvent {
  return event.type === 'FundsHeld' || event.type === 'HoldExtended' || event.type in ENDINGS;
}

export function holdAfter(before: Hold | null, event: HoldEvent): Hold {
  if (event.type === 'FundsHeld') {
    const remaining = formatDecimal(new Decimal(event.data.amount.amount));
    return { ...event.data, captured: '0', remaining, status: 'ACTIVE' };
  }
  const hold = present(before, 'the hold');
  if (event.type === 'HoldExtended') return { ...hold, expiresAt: event.data.extendedTo };
  const remaining = heldChangeOf(event).plus(hold.remaining);
  const taken = event.type === 'HoldCaptured' ? event.data.amount.amount : 0;
  return {
    ...hold,
    captured: formatDecimal(new Decimal(hold.captured).plus(taken)),
    remaining: formatDecimal(remaining),
    status: remaining.isZero() ? ENDINGS[event.type] : 'ACTIVE',
  };
}

export const Hold: Aggregate<Hold | null, HoldEvent> = {
  category: 'hold',
  initial: null,
  uncached: true,
  cachedIf: (hold) => hold?.status === 'ACTIVE',
  evolve: holdAfter,
  snapshot: { version: 1, toRows: (hold) => [hold], fromRows: ([hold]) => hold as Hold },
};

/** A hold is over from the instant that it runs out, whether or not that is recorded yet. */
export function holdAt(hold: Hold, now: Instant): Hold {
  const hasRunOut = hold.status === 'ACTIVE' && hold.expiresAt !== null && hold.expiresAt <= now;
  return hasRunOut ? { ...hold, remaining: '0', status: 'EXPIRED' } : hold;
}

/** What the event adds to what remains of its hold. */
export function heldChangeOf(event: HoldEvent): Decimal {
  const amount = new Decimal(event.type === 'HoldExtended' ? 0 : event.data.amount.amount);
  if (event.type === 'FundsHeld') return amount;
  return amount.plus(event.type === 'HoldCaptured' ? event.data.freed : 0).negated();
}

/** An account's holds after an event of one of them. */
export function heldAfter(before: Upcoming, event: HoldEvent, now: Instant): Upcoming {
  const held = upcomingAt(before, now);
  const { amount, expiresAt } = event.data;
  // Time has freed it already.
  if (event.type === 'HoldExpired') return held;
  if (event.type !== 'HoldExtended') return upcomingUntil(held, 'DEBIT', heldChangeOf(event), expiresAt);
  const moved = new Decimal(amount.amount);
  const without = upcomingUntil(held, 'DEBIT', moved.negated(), expiresAt);
  return upcomingUntil(without, 'DEBIT', moved, event.data.extendedTo);
}
