import { type Aggregate, type Instant, ok, refuse, type Result } from '@daybook/kernel';
import type { PeriodClosed, PeriodEvent, PeriodReopened } from './events';

/** The id of a book's one stream of periods. */
export const BOOK = 'book';

/** The instant before which nothing may apply any more; null while nothing is closed. */
export const Periods: Aggregate<Instant | null, PeriodEvent> = {
  category: 'periods',
  initial: null,
  evolve: (_closedUntil, { data }) => data.closedUntil,
  snapshot: { version: 1, toRows: (until) => [until], fromRows: ([until]) => until as Instant | null },
};

export function checkPeriod(closedUntil: Instant | null, appliesAt: Instant): Result<undefined> {
  return closedUntil !== null && appliesAt < closedUntil
    ? refuse('PERIOD_CLOSED', `Nothing may apply at ${appliesAt}: the books are closed until ${closedUntil}.`)
    : ok();
}

export function decideClosing(
  closedUntil: Instant | null,
  until: Instant,
  now: Instant,
): Result<PeriodClosed> {
  if (until > now)
    return refuse('INVALID_PERIOD', `The books cannot be closed until ${until}, which is still to come.`);
  return closedUntil !== null && until <= closedUntil
    ? refuse('INVALID_PERIOD', `The books are closed until ${closedUntil}, and ${until} is not after that.`)
    : ok({ type: 'PeriodClosed', data: { closedUntil: until } });
}

export function decideReopening(
  closedUntil: Instant | null,
  until: Instant | null,
  reason: string,
): Result<PeriodReopened> {
  if (closedUntil === null) return refuse('INVALID_PERIOD', 'No period is closed.');
  return until !== null && until >= closedUntil
    ? refuse('INVALID_PERIOD', `The books are closed until ${closedUntil}, and ${until} is not before that.`)
    : ok({ type: 'PeriodReopened', data: { closedUntil: until, reason } });
}
