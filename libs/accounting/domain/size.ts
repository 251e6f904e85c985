// What a posting takes in a commit, so that whatever is accepted can also be reversed in one.
import { type Instant, ok, present, refuse, type Result } from '@daybook/kernel';
import type { Posting } from './draft';
import { entryIdOf, isEntry, openEntryOf } from './entry';
import type { EntryEvent, FoldedSettlement, PostingEvent, Settlement } from './events';

/** A commit's limit. `BytesOf` counts high, which leaves room for the header and a stored answer. */
const MAX_REVERSAL_BYTES = 900 * 1024;
/** So few entries can be reversed whatever their ids. */
const SURELY_SMALL_ENTRIES = 64;
const GENERATED_ID = 'x'.repeat(36);

export type BytesOf = (events: readonly PostingEvent[]) => number;

/** A reversal that is too large with two events for each entry has each settlement folded into its mirror. */
export function fittedReversal(reversal: Posting, bytesOf: BytesOf): Posting {
  if (reversal.entries.length <= SURELY_SMALL_ENTRIES || bytesOf(reversal.events) <= MAX_REVERSAL_BYTES)
    return reversal;
  const settlements = settlementsIn(reversal);
  const entries = reversal.entries.map((mirror) => {
    const settlement = present(settlements.get(mirror.data.entryId), "the mirror's settlement");
    // The order of the events changes, so each gives the remainder that the whole reversal leaves.
    const remaining = present(reversal.remainders.get(settlement.entryId), 'a remainder');
    return folded(mirror, { ...settlement, remaining });
  });
  return { ...reversal, entries, events: [{ type: 'TransactionPosted', data: reversal.header }, ...entries] };
}

export function checkReversible(posting: Posting, now: Instant, bytesOf: BytesOf): Result<undefined> {
  if (posting.entries.length <= SURELY_SMALL_ENTRIES) return ok();
  const settlements = settlementsIn(posting);
  const mirrors = posting.entries.map((entry, index) => {
    const { entryId, accountId, amount, appliesAt } = entry.data;
    const ids = { entryId: entryIdOf(GENERATED_ID, index), transactionId: GENERATED_ID };
    const data = {
      ...ids,
      accountId,
      amount,
      appliesAt,
      reverses: entryId,
      originalAppliesAt: appliesAt > now ? appliesAt : undefined,
    };
    const settled = settlements.get(entryId);
    const settlement = settled ? { ...settled, remaining: amount.amount } : openEntryOf(entry, '0');
    return folded({ type: entry.type, data }, { ...settlement, byEntryId: ids.entryId });
  });
  return bytesOf(mirrors) <= MAX_REVERSAL_BYTES
    ? ok()
    : refuse(
        'TOO_LARGE',
        `The reversal of this transaction would pass ${MAX_REVERSAL_BYTES / 1024} KiB. Use fewer entries or shorter ids.`,
      );
}

/** By the entry that makes each. */
function settlementsIn({ events }: Posting): Map<string, Settlement> {
  return new Map(
    events.flatMap((event) =>
      isEntry(event) || event.type === 'TransactionPosted'
        ? []
        : [[event.data.byEntryId, event.data] as const],
    ),
  );
}

function folded({ type: side, data }: EntryEvent, full: Settlement): EntryEvent {
  const { entryId, accountId, type, appliesAt, validity, openItem, tab, remaining } = full;
  const settlement: FoldedSettlement = {
    ...(entryId === data.reverses ? {} : { entryId, type }),
    ...(accountId === data.accountId ? {} : { accountId }),
    ...(remaining === '0' ? {} : { validity, remaining }),
    appliesAt,
    openItem,
    tab,
  };
  return { type: side, data: { ...data, settlement } };
}
