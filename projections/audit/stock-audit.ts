import { Account, type AccountingEvent } from '@daybook/accounting';
import { InventoryEntry, type InventoryEvent } from '@daybook/inventory';
import { type Decimal, type DomainEvent, quoted, ZERO } from '@daybook/kernel';
import type { StateOf } from './invariants';

/** Checks after every commit that each stock account's debit balance is the value of its products. */
export class StockAudit {
  /** By product, as last seen. */
  private readonly values = new Map<string, string>();
  /** By stock account. */
  private readonly totals = new Map<string, Decimal>();

  faultOf(events: readonly DomainEvent[], stateOf: StateOf): string | undefined {
    const touched = new Set<string>();
    for (const event of events as readonly (InventoryEvent | AccountingEvent)[]) {
      if ('productId' in event.data) {
        const { productId } = event.data;
        const costing = stateOf(InventoryEntry, productId)?.costing;
        if (!costing) continue;
        const { stockAccountId, value } = costing;
        const total = this.totals.get(stockAccountId) ?? ZERO;
        this.totals.set(stockAccountId, total.plus(value).minus(this.values.get(productId) ?? 0));
        this.values.set(productId, value);
        touched.add(stockAccountId);
      } else if (event.type === 'AccountDebited' || event.type === 'AccountCredited') {
        touched.add(event.data.accountId);
      }
    }
    for (const accountId of touched) {
      const total = this.totals.get(accountId);
      const posted = stateOf(Account, accountId)?.posted;
      const balance = posted ? posted.DEBIT.minus(posted.CREDIT) : ZERO;
      if (total && !total.equals(balance))
        return `the stock account ${quoted(accountId)} stands at ${balance.toFixed()}, but its products are worth ${total.toFixed()}`;
    }
    return undefined;
  }
}
