import type { Session } from '@daybook/contract';
import { Decimal, Money, present } from '@daybook/kernel';
import { MAX_ENTRIES } from '../domain/draft';
import type { EntryRequest, PlannedEntry } from '../domain/posting';
import { Tab } from '../domain/tab';

const MAX_PARTS_BY_AGE = 200;
const STEPS_PER_SORTED_DEBT = 10;

type Debt = readonly [entryId: string, remaining: string];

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
    if (isRefund(request)) planned.push(...(await planRefund(session, request)));
    else planned.push(request);
  }
  return planned;
}

/** The oldest debts first, unless they are so many that one dear thing could then never be refunded. */
async function planRefund(session: Session, refund: EntryRequest): Promise<PlannedEntry[]> {
  const { owed, paid } = await session.load(Tab, present(refund.tab, 'the tab'));
  const parts = partsOf(refund, owed.entries(), paid);
  if (parts.length <= MAX_PARTS_BY_AGE) return parts;
  session.budget.spend(owed.size * STEPS_PER_SORTED_DEBT);
  const largestFirst = [...owed.entries()].sort(([, a], [, b]) => new Decimal(b).comparedTo(a));
  return partsOf(refund, largestFirst, paid);
}

function partsOf(refund: EntryRequest, debts: Iterable<Debt>, paid: Tab['paid']): PlannedEntry[] {
  const parts: PlannedEntry[] = [];
  let rest = refund.amount.amount;
  for (const [most, how] of undoable(debts, paid, rest)) {
    const part = Decimal.min(rest, most);
    parts.push({ ...refund, ...how, amount: new Money(part, refund.amount.currency) });
    rest = rest.minus(part);
    if (rest.isZero() || parts.length > MAX_ENTRIES) break;
  }
  return parts;
}

/** First what is still owed, then expiring credit, latest spent first, and the rest as plain credit. */
function* undoable(
  debts: Iterable<Debt>,
  paid: Tab['paid'],
  all: Decimal,
): Generator<[most: Decimal | string, how: Partial<PlannedEntry>]> {
  for (const [entryId, remaining] of debts) yield [remaining, { appliedTo: entryId, tab: undefined }];
  for (const [entryId, { amount, creditId, validity }] of paid.entriesReversed())
    yield [
      amount,
      creditId === undefined ? { refunds: entryId, validity } : { reverses: entryId, reopens: creditId },
    ];
  yield [all, { tab: undefined }];
}
