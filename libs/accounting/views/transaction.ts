import { schema, type Shown } from '@daybook/contract';
import type { Instant } from '@daybook/kernel';
import type { Posting } from '../domain/draft';
import type { TransactionHeader } from '../domain/events';
import { entryView, type EntryView, entryViewSchema } from './entry';

const { text, instant, nullable, list } = schema;

export const transactionViewSchema = schema.object('TransactionView', {
  id: text,
  type: text,
  occurredAt: instant,
  appliesAt: instant,
  recordedAt: instant,
  metadata: schema.jsonObject,
  reverses: nullable(text),
  reversedBy: nullable(text),
  entries: list(entryViewSchema),
});
export type TransactionView = Shown<typeof transactionViewSchema>;

export function transactionView(
  header: TransactionHeader,
  recordedAt: Instant,
  reversedBy: string | null,
  entries: readonly EntryView[],
): TransactionView {
  const { transactionId: id, type, occurredAt, appliesAt, metadata = {}, reverses = null } = header;
  return { id, type, occurredAt, appliesAt, recordedAt, metadata, reverses, reversedBy, entries };
}

export function postingView({ header, entries, remainders }: Posting, recordedAt: Instant): TransactionView {
  const views = entries.map((entry) => entryView(header, entry, remainders.get(entry.data.entryId) ?? null));
  return transactionView(header, recordedAt, null, views);
}
