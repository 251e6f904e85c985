import {
  type AccountingEvent,
  canBeSettled,
  type EntryEvent,
  type Settlement,
  settlementOf,
  signedAmount,
  type TransactionPosted,
} from '@daybook/accounting';
import { present } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import type { Recorded } from '../runner/projection';
import {
  accounts,
  entries,
  entryDeadlines,
  type EntryDocument,
  type TransactionDocument,
  transactions,
} from './collections';

/** The transaction whose entries are being projected. A commit holds all of them, right after their header. */
interface Current {
  readonly document: Omit<TransactionDocument, 'entryCount'> & { entryCount: number };
  readonly accountIds: Set<string>;
}

export async function projectTransactions(
  events: readonly Recorded<AccountingEvent>[],
  documents: Documents,
): Promise<void> {
  let current: Current | undefined;
  for (const event of events) {
    if (event.type === 'TransactionPosted') {
      const { transactionId, reverses } = event.data;
      current = { document: transactionDocument(event), accountIds: new Set() };
      documents.put(transactions, current.document);
      if (reverses !== undefined)
        await documents.update(transactions, reverses, () => ({ reversedBy: transactionId }));
    } else if (event.type === 'AccountDebited' || event.type === 'AccountCredited') {
      const entry = addEntry(documents, present(current, "the entry's transaction"), event);
      if (entry.validity?.to) await watchExpiry(documents, entry);
      const settlement = settlementOf(event);
      if (settlement) await changeRemainder(documents, settlement);
    } else if (event.type === 'EntrySettled' || event.type === 'EntryReopened') {
      await changeRemainder(documents, event.data);
    }
  }
}

function transactionDocument({
  position,
  recordedAt,
  data,
}: Recorded<TransactionPosted>): TransactionDocument {
  const { transactionId: id, type, occurredAt, appliesAt, metadata, reverses } = data;
  return { id, position, type, occurredAt, appliesAt, recordedAt, metadata, reverses, entryCount: 0 };
}

function addEntry(documents: Documents, current: Current, event: Recorded<EntryEvent>): EntryDocument {
  const { entryId, accountId, amount, validity, metadata, appliedTo, reverses } = event.data;
  const transaction = current.document;
  const entry: EntryDocument = {
    id: entryId,
    position: event.position,
    accountId,
    amount: signedAmount(event),
    currency: amount.currency,
    remaining: canBeSettled(event.data) ? amount.amount : '0',
    occurredAt: transaction.occurredAt === transaction.appliesAt ? undefined : transaction.occurredAt,
    appliesAt: transaction.appliesAt,
    validity,
    metadata: (transaction.metadata ?? metadata) && { ...transaction.metadata, ...metadata },
    appliedTo,
    reverses,
    transactionType: current.accountIds.has(accountId) ? undefined : transaction.type,
  };
  current.accountIds.add(accountId);
  transaction.entryCount++;
  documents.put(entries, entry);
  return entry;
}

async function changeRemainder(
  documents: Documents,
  { entryId, byEntryId, remaining }: Settlement,
): Promise<void> {
  const target = { ...(await documents.require(entries, entryId)), remaining };
  documents.put(entries, target);
  await documents.update(entries, byEntryId, () => ({
    targetAccountId: target.accountId,
    targetAppliesAt: target.appliesAt,
  }));
  await watchExpiry(documents, target);
}

/** An account with a compensation account has a deadline for each open entry that will expire. */
async function watchExpiry(
  documents: Documents,
  { id, accountId, validity, remaining }: EntryDocument,
): Promise<void> {
  if (!validity?.to || (await documents.require(accounts, accountId)).terms.compensationAccountId === null)
    return;
  if (remaining === '0') documents.delete(entryDeadlines, id);
  else documents.put(entryDeadlines, { id, dueAt: validity.to, body: { accountId } });
}
