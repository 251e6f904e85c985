import { type EntryView, transactionIdOf } from '@daybook/accounting';
import { type JsonObject, moneyJson, Validity } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type EntryDocument, type TransactionDocument, transactions } from '../collections';

/** `inherited` is the metadata of its transaction. */
export function entryViewOf(entry: EntryDocument, inherited: JsonObject | undefined): EntryView {
  const { id, amount, currency, accountId, appliesAt, occurredAt = appliesAt } = entry;
  const { validity = Validity.always(), appliedTo = null, reverses = null, metadata } = entry;
  return {
    id,
    type: amount.startsWith('-') ? 'DEBIT' : 'CREDIT',
    amount: { amount, currency },
    accountId,
    transactionId: transactionIdOf(id),
    occurredAt,
    appliesAt,
    validity,
    appliedTo,
    reverses,
    metadata: { ...inherited, ...metadata },
    remaining: moneyJson(entry.remaining, currency),
  };
}

/** Shows entries one after another. Neighbours share one read of their transaction. */
export function entryViewer(reader: Reader): (entry: EntryDocument) => Promise<EntryView> {
  let latest: TransactionDocument | undefined;
  return async (entry) => {
    if (!entry.inherits) return entryViewOf(entry, undefined);
    const transactionId = transactionIdOf(entry.id);
    if (latest?.id !== transactionId) latest = await reader.get(transactions, transactionId);
    return entryViewOf(entry, latest?.metadata);
  };
}
