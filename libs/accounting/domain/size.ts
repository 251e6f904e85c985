// What a posting takes in a commit, so that whatever is accepted can also be reversed in one.
import { type Instant, ok, present, refuse, type Result } from '@daybook/kernel';
import type { Posting } from './draft';
import { entryIdOf, isEntry, openEntryOf } from './entry';
import type { EntryEvent, FoldedSettlement, Settlement, TransactionHeader } from './events';

/** So few entries can be reversed whatever their ids. */
const SURELY_SMALL_ENTRIES = 64;
/** What a reversal leaves of an entry that it reopens depends on what else is reversed by then. */
const LONGEST_AMOUNT = `${'9'.repeat(24)}.${'9'.repeat(10)}`;
const GENERATED_ID = '01234567-89ab-7def-8123-456789abcdef';

/** Whether one commit holds the posting, and the answer that an idempotency key keeps. */
export type Fits = (posting: Posting) => boolean;

/** A reversal that is too large with two events for each entry has each settlement folded into its mirror. */
export function fittedReversal(reversal: Posting, fits: Fits): Posting {
  if (reversal.entries.length <= SURELY_SMALL_ENTRIES || fits(reversal)) return reversal;
  const settlements = settlementsIn(reversal);
  const entries = reversal.entries.map((mirror) => {
    const settlement = present(settlements.get(mirror.data.entryId), "the mirror's settlement");
    // The order of the events changes, so each gives the remainder that the whole reversal leaves.
    const remaining = present(reversal.remainders.get(settlement.entryId), 'a remainder');
    return folded(mirror, { ...settlement, remaining });
  });
  return ofMirrors(reversal.header, entries);
}

export function checkReversible(posting: Posting, now: Instant, fits: Fits): Result<undefined> {
  if (posting.entries.length <= SURELY_SMALL_ENTRIES) return ok();
  const settlements = settlementsIn(posting);
  const mirrors = posting.entries.map((entry, index) => {
    const { entryId, accountId, amount, appliesAt, tab } = entry.data;
    const ids = { entryId: entryIdOf(GENERATED_ID, index), transactionId: GENERATED_ID };
    const data = {
      ...ids,
      accountId,
      amount,
      appliesAt,
      reverses: entryId,
      originalAppliesAt: appliesAt > now ? appliesAt : undefined,
      tab,
    };
    const settled = settlements.get(entryId);
    const settlement = settled ? { ...settled, remaining: LONGEST_AMOUNT } : openEntryOf(entry, '0');
    return folded({ type: entry.type, data }, { ...settlement, byEntryId: ids.entryId });
  });
  const { transactionId: reverses, occurredAt, appliesAt } = posting.header;
  const header = { transactionId: GENERATED_ID, type: 'REVERSAL', occurredAt, appliesAt, reverses };
  return fits(ofMirrors(header, mirrors))
    ? ok()
    : refuse(
        'TOO_LARGE',
        'The reversal of this transaction would not fit in one commit. Use fewer entries or shorter ids.',
      );
}

function ofMirrors(header: TransactionHeader, entries: readonly EntryEvent[]): Posting {
  const events = [{ type: 'TransactionPosted', data: header } as const, ...entries];
  return { header, entries, remainders: new Map(), events };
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
