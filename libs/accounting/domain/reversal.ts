import { latestOf, Money, present, quoted, refuse, type Result } from '@daybook/kernel';
import { checkControl } from './account';
import { type Books, Draft, type Posting } from './draft';
import { type OpenEntry, opposite, sideOf } from './entry';
import type { TransactionHeader } from './events';
import type { Transaction } from './transaction';

/** `standing` holds the original's entries and those that they are applied to. */
export function decideReversal(
  books: Books,
  original: Transaction,
  { transactionId, type, occurredAt, appliesAt, metadata, controller }: Omit<TransactionHeader, 'reverses'>,
  standing: ReadonlyMap<string, OpenEntry>,
): Result<Posting> {
  const reverses = original.header.transactionId;
  const notReversible = (why: string): Result<never> =>
    refuse('NOT_REVERSIBLE', `The transaction ${quoted(reverses)} ${why}.`);
  const own = checkControl('transaction', reverses, original.header.controller, controller);
  if (!own.ok) return own;
  if (original.reversedBy !== null)
    return notReversible(`is already reversed by ${quoted(original.reversedBy)}`);
  if (original.header.reverses !== undefined) return notReversible('is itself a reversal');

  const header = {
    transactionId,
    type,
    occurredAt,
    appliesAt: latestOf(appliesAt, original.header.appliesAt),
    metadata,
    reverses,
    controller,
  };
  const draft = new Draft(books, header);
  const entryNamed = (entryId: string): OpenEntry =>
    present(standing.get(entryId), 'an entry of the reversal');
  const originalAppliesAt = original.header.appliesAt > books.now ? original.header.appliesAt : undefined;
  const mirrored = original.entries.map((entry) => {
    const { entryId, accountId, appliedTo, tab } = entry.data;
    const amount = Money.fromJSON(entry.data.amount);
    const mirrorId = draft.add({
      type: opposite(sideOf(entry)),
      accountId,
      amount,
      reverses: entryId,
      originalAppliesAt,
      tab: appliedTo === undefined ? undefined : tab,
    });
    if (appliedTo !== undefined) draft.reopen(entryNamed(appliedTo), amount.amount, mirrorId);
    return { entryId, appliedTo, amount: amount.amount, mirrorId };
  });
  // Only now, because the original may have settled one of its own entries.
  for (const { entryId, amount, mirrorId } of mirrored.filter(({ appliedTo }) => appliedTo === undefined)) {
    const entry = entryNamed(entryId);
    if (!draft.remainingOf(entry).equals(amount)) {
      return notReversible(
        `has the entry ${quoted(entryId)}, which is settled by a transaction that still stands`,
      );
    }
    draft.settle(entry, amount, mirrorId);
  }
  return draft.finish({ withinLimits: true });
}
