import type { Session } from '@daybook/contract';
import { Decimal, Money, present } from '@daybook/kernel';
import { MAX_ENTRIES } from '../domain/draft';
import type { EntryRequest, PlannedEntry } from '../domain/posting';
import { Tab } from '../domain/tab';

export function isRefund({ type, tab }: EntryRequest): boolean {
  return type === 'CREDIT' && tab !== undefined;
}

/** Splits each refund, of which a transaction has at most one for each tab, into what it undoes. */
export async function planRefunds(
  session: Session,
  requests: readonly EntryRequest[],
): Promise<PlannedEntry[]> {
  const planned: PlannedEntry[] = [];
  for (const request of requests) {
    if (isRefund(request))
      planned.push(...partsOf(request, await session.load(Tab, present(request.tab, 'the tab'))));
    else planned.push(request);
  }
  return planned;
}

function partsOf(refund: EntryRequest, tab: Tab): PlannedEntry[] {
  const parts: PlannedEntry[] = [];
  let rest = refund.amount.amount;
  for (const [most, how] of undoable(tab, rest)) {
    const part = Decimal.min(rest, most);
    parts.push({ ...refund, ...how, amount: new Money(part, refund.amount.currency) });
    rest = rest.minus(part);
    if (rest.isZero() || parts.length > MAX_ENTRIES) break;
  }
  return parts;
}

/** First what is still owed, then expiring credit, latest spent first, and the rest as plain credit. */
function* undoable(
  { owed, paid }: Tab,
  all: Decimal,
): Generator<[most: Decimal | string, how: Partial<PlannedEntry>]> {
  for (const [entryId, remaining] of owed.entries())
    yield [remaining, { appliedTo: entryId, tab: undefined }];
  for (const [entryId, { amount, creditId, validity }] of paid.entriesReversed())
    yield [
      amount,
      creditId === undefined ? { refunds: entryId, validity } : { reverses: entryId, reopens: creditId },
    ];
  yield [all, { tab: undefined }];
}
