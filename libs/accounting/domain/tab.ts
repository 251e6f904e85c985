import { type Aggregate, Decimal, formatDecimal, SortedMap, type Validity } from '@daybook/kernel';
import { isEntry, settlementOf } from './entry';
import type { EntryEvent, SettlementEvent } from './events';

/** Expiring credit that paid a debit of the tab and has not been given back. */
export interface Payment {
  readonly amount: string;
  /** The credit that the debit was applied to. Absent where the credit came later, and was applied to the debit. */
  readonly creditId?: string;
  readonly validity?: Validity;
}

/** The debits that one dealing, such as an order, has made on an account: what a refund must undo. By entry id. */
export interface Tab {
  readonly owed: SortedMap<string, string>;
  readonly paid: SortedMap<string, Payment>;
}

/** Most tabs get one debit, and are never read again. */
const FEW_ENTRIES = 1;

type Row = readonly [entryId: string, item: string | Payment];

export const Tab: Aggregate<Tab, EntryEvent | SettlementEvent> = {
  category: 'tab',
  initial: { owed: SortedMap.of(), paid: SortedMap.of() },
  uncached: true,
  cachedIf: ({ owed, paid }) => owed.size + paid.size > FEW_ENTRIES,

  evolve(before, event) {
    const tab = isEntry(event) ? withEntry(before, event) : before;
    const settlement = settlementOf(event);
    if (settlement?.tab === undefined) return tab;
    const { entryId, remaining } = settlement;
    return {
      ...tab,
      owed: remaining === '0' ? tab.owed.without(entryId) : tab.owed.with(entryId, remaining),
    };
  },

  weigh: ({ owed, paid }) => 1 + owed.size + paid.size,

  snapshot: {
    version: 1,
    *toRows({ owed, paid }) {
      yield* owed.entries();
      yield* paid.entries();
    },
    fromRows: (rows) => ({
      owed: SortedMap.of(
        (rows as Row[]).filter((row): row is [string, string] => typeof row[1] === 'string'),
      ),
      paid: SortedMap.of(
        (rows as Row[]).filter((row): row is [string, Payment] => typeof row[1] !== 'string'),
      ),
    }),
  },
};

function withEntry({ owed, paid }: Tab, { type, data }: EntryEvent): Tab {
  const { entryId, tab, appliedTo, validity } = data;
  const { amount } = data.amount;
  if (tab === undefined) return { owed, paid };
  const undone = data.refunds ?? data.reverses;
  if (undone !== undefined) {
    const payment = paid.get(undone);
    const left = new Decimal(payment?.amount ?? 0).minus(amount);
    return {
      owed,
      paid: left.greaterThan(0)
        ? paid.with(undone, { ...payment, amount: formatDecimal(left) })
        : paid.without(undone),
    };
  }
  if (appliedTo === undefined) return { owed: owed.with(entryId, amount), paid };
  const payment = type === 'AccountDebited' ? { amount, creditId: appliedTo } : { amount, validity };
  return { owed, paid: paid.with(entryId, payment) };
}
