import { schema, type Shown } from '@daybook/contract';
import { moneyJson, Validity } from '@daybook/kernel';
import { openEntryOf, sideOf, signedAmount } from '../domain/entry';
import { ENTRY_TYPES, type EntryEvent, type TransactionHeader } from '../domain/events';

const { text, instant, money, nullable } = schema;

export const entryViewSchema = schema.object('EntryView', {
  id: text,
  type: schema.oneOf(ENTRY_TYPES),
  /** Negative for a debit. */
  amount: money,
  accountId: text,
  transactionId: text,
  occurredAt: instant,
  appliesAt: instant,
  validity: schema.validity,
  appliedTo: nullable(text),
  /** The entry that this one mirrors. */
  reverses: nullable(text),
  metadata: schema.jsonObject,
  /** Never negative. */
  remaining: money,
});
export type EntryView = Shown<typeof entryViewSchema>;

export function entryView(header: TransactionHeader, entry: EntryEvent, remainder: string | null): EntryView {
  const { entryId, accountId, amount, validity, appliedTo, reverses, metadata } = entry.data;
  return {
    id: entryId,
    type: sideOf(entry),
    amount: { amount: signedAmount(entry), currency: amount.currency },
    accountId,
    transactionId: header.transactionId,
    occurredAt: header.occurredAt,
    appliesAt: header.appliesAt,
    validity: validity ?? Validity.always(),
    appliedTo: appliedTo ?? null,
    reverses: reverses ?? null,
    metadata: { ...header.metadata, ...metadata },
    remaining: moneyJson(openEntryOf(entry, remainder).remaining, amount.currency),
  };
}
