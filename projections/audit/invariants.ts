// What must hold of every commit, checked from the events alone and not by the code that decided them.
import { Account, type AccountingEvent, signedAmount } from '@daybook/accounting';
import { InventoryEntry, inventoryFaultOf } from '@daybook/inventory';
import { type Aggregate, Decimal, type DomainEvent, quoted, ZERO } from '@daybook/kernel';
import { booksFaultOf } from '../accounting/invariants';
import { ordersFaultOf } from '../orders/invariants';

/** The state of a long-lived aggregate after the commit. */
export type StateOf = <State>(aggregate: Aggregate<State>, id: string) => State;

/** Checks of a whole state, which may cost as much as the state is large. */
export const STATE_CHECKS = new Map<Aggregate, (state: never) => string | undefined>([
  [InventoryEntry, inventoryFaultOf],
]);

export function commitFaultOf(events: readonly DomainEvent[], stateOf: StateOf): string | undefined {
  const sums = new Map<string, Decimal>();
  for (const event of events as readonly AccountingEvent[]) {
    if (event.type === 'AccountDebited' || event.type === 'AccountCredited') {
      const { entryId, transactionId, accountId, amount } = event.data;
      const terms = stateOf(Account, accountId)?.terms;
      if (amount.currency !== terms?.currency)
        return `the entry ${quoted(entryId)} is not in its account's currency`;
      if (!ZERO.lessThan(amount.amount)) return `the entry ${quoted(entryId)} is not above zero`;
      const key = `the transaction ${quoted(transactionId)} does not balance in ${amount.currency}`;
      if (terms.type !== 'OFF_BALANCE') sums.set(key, (sums.get(key) ?? ZERO).plus(signedAmount(event)));
    } else if (event.type === 'EntrySettled' && new Decimal(event.data.remaining).isNegative()) {
      return `the entry ${quoted(event.data.entryId)} is settled by more than its amount`;
    }
  }
  return (
    [...sums].find(([, sum]) => !sum.isZero())?.[0] ??
    booksFaultOf(events, stateOf) ??
    ordersFaultOf(events, stateOf)
  );
}
