import { type Aggregate, present } from '@daybook/kernel';
import type { EntryEvent, TransactionHeader, TransactionPosted } from './events';

const SMALL_TRANSACTION = 16;

/** A posted transaction. Only `reversedBy` changes after its commit. */
export interface Transaction {
  readonly header: TransactionHeader;
  readonly entries: readonly EntryEvent[];
  readonly reversedBy: string | null;
}

export const Transaction: Aggregate<Transaction | null, TransactionPosted | EntryEvent> = {
  category: 'transaction',
  initial: null,
  uncached: true,
  // The entries of a large one tend to be settled one by one, and each needs it.
  cachedIf: (transaction) => (transaction?.entries.length ?? 0) > SMALL_TRANSACTION,
  weigh: (transaction) => 1 + (transaction?.entries.length ?? 0),

  evolve(state, event) {
    if (event.type !== 'TransactionPosted') {
      const { header, entries, reversedBy } = present(state, 'the transaction');
      return { header, entries: entries.concat(event), reversedBy };
    }
    // A second header in the stream is that of the reversal.
    return state
      ? { ...state, reversedBy: event.data.transactionId }
      : { header: event.data, entries: [], reversedBy: null };
  },
};
