import {
  accumulate,
  Decimal,
  type Instant,
  Money,
  ok,
  postableDigits,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { type Account, checkControl } from './account';
import { type Books, Draft, type NewEntry, type Posting } from './draft';
import { type OpenEntry, opposite } from './entry';
import type { TransactionHeader } from './events';
import { type AllocationOrder, inOrderOfAge, inOrderOfExpiry } from './open-items';
import { checkSettlement } from './settlement';

export interface EntryRequest extends Omit<NewEntry, 'reverses' | 'originalAppliesAt' | 'refunds'> {
  readonly allocate?: AllocationOrder;
}

/** An entry as asked for, or a part of a refund. */
export interface PlannedEntry extends EntryRequest, Pick<NewEntry, 'reverses' | 'refunds'> {
  /** The credit that the mirrored debit was applied to. */
  readonly reopens?: string;
}

/** `targets` holds every entry that an `appliedTo` or a `reopens` names. */
export function decidePosting(
  books: Books,
  header: TransactionHeader,
  requests: readonly PlannedEntry[],
  targets: ReadonlyMap<string, OpenEntry>,
  payerId?: string,
): Result<Posting> {
  const draft = new Draft(books, header);
  const target = (entryId: string): OpenEntry => present(targets.get(entryId), 'a target');
  const place = (request: PlannedEntry): Result<undefined> => {
    if (request.appliedTo !== undefined) return applyTo(draft, request, target(request.appliedTo));
    if (request.allocate) return allocate(draft, request, request.allocate);
    if (request.reopens === undefined) addUnallocated(draft, request, ownTargets(draft, request, ''));
    else draft.reopen(target(request.reopens), request.amount.amount, draft.add(request));
    return ok();
  };
  return accumulate(requests, (request) =>
    checkAmount(draft.account(request.accountId), request.amount).flatMap(() => place(request)),
  ).flatMap(() => draft.finish({ withinLimits: true, payerId }));
}

export function checkAmount({ terms: { accountId, currency } }: Account, amount: Money): Result<undefined> {
  if (amount.amount.isZero() || amount.amount.isNegative() || !amount.fitsCurrency()) {
    const digits = postableDigits(amount.currency);
    return refuse(
      'INVALID_AMOUNT',
      `${amount.toString()} must be above zero, with at most ${digits} digits after the point.`,
    );
  }
  return amount.currency === currency
    ? ok()
    : refuse(
        'CURRENCY_MISMATCH',
        `The account ${quoted(accountId)} is kept in ${currency}, and cannot take ${amount.toString()}.`,
      );
}

/** On an account with a compensation account an entry settles what it can, so that money already spent never lapses. */
export function ownTargets(
  draft: Draft,
  { accountId, type }: NewEntry,
  endingAfter: Instant | '',
): Iterable<OpenEntry> | undefined {
  const items = draft.openItemsOf(accountId);
  return items && draft.account(accountId).terms.compensationAccountId !== null
    ? inOrderOfExpiry(items, opposite(type), draft.header.appliesAt, endingAfter, draft.books.budget)
    : undefined;
}

export function addUnallocated(
  draft: Draft,
  entry: NewEntry,
  targets: Iterable<OpenEntry> | undefined,
): void {
  const rest = targets ? spread(draft, entry, targets) : entry.amount;
  if (!rest.amount.isZero()) draft.add(rest === entry.amount ? entry : { ...entry, amount: rest });
}

function applyTo(draft: Draft, entry: NewEntry, target: OpenEntry): Result<undefined> {
  const [own, theirs] = [draft.account(entry.accountId), draft.account(target.accountId)];
  const free = checkControl('entry', target.entryId, theirs.controller);
  if (!free.ok) return free;
  const checked = checkSettlement(
    { type: entry.type, amount: entry.amount.amount, account: own.terms },
    { ...target, amount: draft.remainingOf(target), account: theirs.terms },
    draft.header.appliesAt,
  );
  if (checked.ok) settle(draft, entry, target);
  return checked;
}

function settle(draft: Draft, entry: NewEntry, target: OpenEntry): void {
  // A tab lists a settling entry only where expiring credit pays one of its debits.
  const [debit, credit] = entry.type === 'DEBIT' ? [entry, target] : [target, entry];
  const paysTab = credit.validity?.to && debit.accountId === credit.accountId;
  const tab = entry.refunds === undefined ? (paysTab ? debit.tab : undefined) : entry.tab;
  draft.settle(target, entry.amount.amount, draft.add({ ...entry, appliedTo: target.entryId, tab }));
}

function allocate(draft: Draft, entry: NewEntry, order: AllocationOrder): Result<undefined> {
  const name = `The account ${quoted(entry.accountId)}`;
  const items = draft.openItemsOf(entry.accountId);
  if (!items)
    return refuse('INVALID_ALLOCATION', `${name} was not opened with openItems, which ${order} needs.`);
  const rest = spread(
    draft,
    entry,
    inOrderOfAge(items, opposite(entry.type), order, draft.header.appliesAt, draft.books.budget),
  );
  return rest.amount.isZero() || draft.isOverfull
    ? ok()
    : refuse(
        'OVER_ALLOCATED',
        `${name} has ${entry.amount.minus(rest).toString()} open, less than ${entry.amount.toString()}.`,
      );
}

/** Adds one entry for each target that it settles, and returns what is left of the amount. */
function spread(draft: Draft, entry: NewEntry, targets: Iterable<OpenEntry>): Money {
  const { currency } = entry.amount;
  let rest = entry.amount.amount;
  for (const target of targets) {
    const part = Decimal.min(rest, draft.remainingOf(target));
    settle(draft, { ...entry, amount: new Money(part, currency) }, target);
    rest = rest.minus(part);
    if (rest.isZero() || draft.isOverfull) break;
  }
  return new Money(rest, currency);
}
