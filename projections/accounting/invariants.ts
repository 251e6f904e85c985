// What must hold of a commit's holds, periods and control, checked from the events and not by the code that decided them.
import {
  Account,
  type AccountingEvent,
  BOOK,
  Hold,
  isEntry,
  isHoldEvent,
  Periods,
} from '@daybook/accounting';
import { type Aggregate, type DomainEvent, quoted } from '@daybook/kernel';

/** `stateOf` gives the state after the commit. */
export function booksFaultOf(
  all: readonly DomainEvent[],
  stateOf: <State>(aggregate: Aggregate<State>, id: string) => State,
): string | undefined {
  const events = all as readonly AccountingEvent[];
  // What a commit posts before it closes a period was in time.
  const lastClose = events.findLastIndex(({ type }) => type === 'PeriodClosed');
  const closedUntil = stateOf(Periods, BOOK) ?? '';
  let poster: string | undefined;
  for (const [at, event] of events.entries()) {
    if (event.type === 'TransactionPosted') {
      poster = event.data.controller;
      if (at > lastClose && event.data.appliesAt < closedUntil)
        return `the transaction ${quoted(event.data.transactionId)} applies in a closed period`;
    } else if (isEntry(event)) {
      const controller = stateOf(Account, event.data.accountId)?.controller;
      if (controller && controller !== poster)
        return `the entry ${quoted(event.data.entryId)} is on an account that belongs to its ${controller}`;
    } else if (isHoldEvent(event) && stateOf(Hold, event.data.holdId)?.remaining.startsWith('-')) {
      return `more is taken from the hold ${quoted(event.data.holdId)} than it held`;
    }
  }
  return undefined;
}
