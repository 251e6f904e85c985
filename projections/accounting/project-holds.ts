import { type AccountingEvent, heldChangeOf, holdAfter, isHoldEvent } from '@daybook/accounting';
import { formatDecimal } from '@daybook/kernel';
import type { Documents } from '../runner/documents';
import type { Recorded } from '../runner/projection';
import { accounts, holdDeadlines, holdMetadata, holds } from './collections';

export async function projectHolds(
  all: readonly Recorded<AccountingEvent>[],
  documents: Documents,
): Promise<void> {
  const events = all.filter(isHoldEvent);
  await documents.preload(
    holds,
    events.flatMap(({ type, data }) => (type === 'FundsHeld' ? [] : data.holdId)),
  );
  await documents.preload(
    accounts,
    events.map(({ data }) => data.accountId),
  );
  for (const event of events) {
    const { holdId: id, accountId } = event.data;
    const before = event.type === 'FundsHeld' ? null : await documents.require(holds, id);
    const hold = { ...holdAfter(before, event), id, position: (before ?? event).position };
    documents.put(holds, hold);
    if (!before) holdMetadata.set(documents, hold.position, hold.metadata);
    if (hold.status === 'ACTIVE' && hold.expiresAt !== null)
      documents.put(holdDeadlines, { id, dueAt: hold.expiresAt, body: { holdId: id } });
    else if (before?.expiresAt) documents.delete(holdDeadlines, id);
    await documents.update(accounts, accountId, ({ version, held = '0' }) => ({
      version: version + 1,
      held: formatDecimal(heldChangeOf(event).plus(held)),
    }));
  }
}
