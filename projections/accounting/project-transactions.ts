import {
  type AccountingEvent,
  canBeSettled,
  type EntryEvent,
  isEntry,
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
  entryMetadata,
  entryDeadlines,
  type EntryDocument,
  type TransactionDocument,
  transactionMetadata,
  transactions,
} from './collections';
import { addToAging, Movements } from './project-accounts';

/** The transaction whose entries are being projected. A commit holds all of them, right after their header. */
interface Current {
  readonly document: Omit<TransactionDocument, 'entryCount'> & { entryCount: number };
  readonly accountIds: Set<string>;
  readonly entries: EntryDocument[];
}

export async function projectTransactions(
  events: readonly Recorded<AccountingEvent>[],
  documents: Documents,
): Promise<void> {
  let current: Current | undefined;
  const shifts = new Movements();
  for (const event of events) {
    if (event.type === 'TransactionPosted') {
      const { transactionId, reverses } = event.data;
      if (current) indexMetadata(documents, current);
      current = { document: transactionDocument(event), accountIds: new Set(), entries: [] };
      documents.put(transactions, current.document);
      if (reverses !== undefined)
        await documents.update(transactions, reverses, () => ({ reversedBy: transactionId }));
    } else if (isEntry(event)) {
      const entry = addEntry(documents, present(current, "the entry's transaction"), event);
      if (entry.validity?.to) await watchExpiry(documents, entry);
      const settlement = settlementOf(event);
      if (settlement) await changeRemainder(documents, settlement, shifts);
    } else if (event.type === 'EntrySettled' || event.type === 'EntryReopened') {
      await changeRemainder(documents, event.data, shifts);
    }
  }
  if (current) indexMetadata(documents, current);
  await addToAging(documents, shifts);
}

function indexMetadata(documents: Documents, { document, entries }: Current): void {
  entryMetadata.setInherited(documents, document.metadata, entries);
  if (!document.metadata) return;
  const spanned = [document, ...entries].map(({ position }) => ({ position }));
  transactionMetadata.setInherited(documents, document.metadata, spanned);
}

function transactionDocument({
  position,
  recordedAt,
  data,
}: Recorded<TransactionPosted>): TransactionDocument {
  const { transactionId: id, type, occurredAt, appliesAt, metadata, reverses } = data;
  return { id, position, type, appliesAt, occurredAt, recordedAt, metadata, reverses, entryCount: 0 };
}

function addEntry(documents: Documents, current: Current, event: Recorded<EntryEvent>): EntryDocument {
  const { entryId, accountId, amount, validity, metadata, appliedTo, reverses } = event.data;
  const transaction = current.document;
  // The keys come first and in their order, which SQLite stores in less room.
  const entry: EntryDocument = {
    id: entryId,
    position: event.position,
    accountId,
    amount: signedAmount(event),
    appliesAt: transaction.appliesAt,
    appliedTo,
    transactionType: current.accountIds.has(accountId) ? undefined : transaction.type,
    currency: amount.currency,
    remaining: canBeSettled(event.data) ? amount.amount : '0',
    occurredAt: transaction.occurredAt === transaction.appliesAt ? undefined : transaction.occurredAt,
    validity,
    metadata,
    inherits: transaction.metadata && true,
    reverses,
  };
  current.accountIds.add(accountId);
  current.entries.push(entry);
  transaction.entryCount++;
  documents.put(entries, entry);
  return entry;
}

async function changeRemainder(
  documents: Documents,
  { entryId, byEntryId, remaining }: Settlement,
  shifts: Movements,
): Promise<void> {
  const target = { ...(await documents.require(entries, entryId)), remaining };
  documents.put(entries, target);
  const settling = await documents.require(entries, byEntryId);
  documents.put(entries, {
    ...settling,
    targetAccountId: target.accountId,
    targetAppliesAt: target.appliesAt,
  });
  const { accountId, appliesAt, amount } = settling;
  shifts.add(accountId, [appliesAt, amount.startsWith('-') ? amount.slice(1) : `-${amount}`]);
  shifts.add(target.accountId, [target.appliesAt, amount]);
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
