// The steps that the accounting commands share: load what a decision needs, decide, record.
import type { Session } from '@daybook/contract';
import {
  type Instant,
  type JsonObject,
  notFound,
  ok,
  present,
  quoted,
  refuse,
  type Result,
} from '@daybook/kernel';
import { Account } from '../domain/account';
import { decideCompensation } from '../domain/compensation';
import type { Books, Posting } from '../domain/draft';
import { type OpenEntry, openEntryOf, Remainder, transactionIdOf } from '../domain/entry';
import type { TransactionHeader } from '../domain/events';
import { firstExpired, OpenItems } from '../domain/open-items';
import { decidePosting, type EntryRequest } from '../domain/posting';
import { accountingEvents } from '../domain/streams';
import { Transaction } from '../domain/transaction';
import { postingView, type TransactionView } from '../views/transaction';

/** The share of a commit that compensations may take, and about what one takes apart from users' ids. */
const COMPENSATION_ROOM_BYTES = 700 * 1024;
const COMPENSATION_BYTES = 1400;

const NO_ENTRIES: ReadonlyMap<string, OpenEntry> = new Map();

export interface Times {
  readonly occurredAt?: Instant;
  readonly appliesAt?: Instant;
}

export interface TransactionRequest extends Times {
  readonly id?: string;
  readonly type: string;
  readonly metadata?: JsonObject;
  readonly entries: readonly EntryRequest[];
}

export function timesOf(
  { now }: Session,
  { occurredAt = now, appliesAt = occurredAt }: Times,
): Required<Times> {
  return { occurredAt, appliesAt };
}

/** Posts a transaction within a command of any module. */
export async function postTransaction(
  session: Session,
  request: TransactionRequest,
): Promise<Result<TransactionView>> {
  const { type, metadata, entries } = request;
  const id = await session.claimId(Transaction, request.id);
  if (!id.ok) return id;
  const { occurredAt, appliesAt } = timesOf(session, request);
  const header: TransactionHeader = { transactionId: id.value, type, occurredAt, appliesAt, metadata };
  const accountIds = entries.map(({ accountId }) => accountId);
  const targetIds = entries.flatMap(({ appliedTo }) => appliedTo ?? []);
  return post(session, accountIds, targetIds, (books, targets) =>
    decidePosting(books, header, entries, targets),
  );
}

/** Decides and records a transaction on the accounts. `entryIds` names the older entries that it needs to know. */
export async function post(
  session: Session,
  accountIds: readonly string[],
  entryIds: readonly string[],
  decide: (books: Books, entries: ReadonlyMap<string, OpenEntry>) => Result<Posting>,
): Promise<Result<TransactionView>> {
  const books = await loadBooks(session, accountIds);
  if (!books.ok) return books;
  const settlesNothing = books.value.openItems.size === 0 && entryIds.length === 0;
  const posting = settlesNothing
    ? decide(books.value, NO_ENTRIES)
    : await decideSettling(session, books.value, entryIds, decide);
  if (!posting.ok) return posting;
  await session.record(accountingEvents, posting.value.events);
  return ok(postingView(posting.value, session.now));
}

/** What has expired on the accounts is compensated first, which changes both them and their entries. */
async function decideSettling(
  session: Session,
  { accounts }: Books,
  entryIds: readonly string[],
  decide: (books: Books, entries: ReadonlyMap<string, OpenEntry>) => Result<Posting>,
): Promise<Result<Posting>> {
  for (const accountId of accounts.keys()) {
    const done = await compensateLapsed(session, accountId);
    if (!done.ok) return done;
    if (!done.value)
      return refuse(
        'OVERLOADED',
        `Expired entries of ${quoted(accountId)} are being compensated. Try again shortly.`,
      );
  }
  const entries = await loadEntries(session, entryIds);
  if (!entries.ok) return entries;
  const theirAccountIds = [...entries.value.values()].map(({ accountId }) => accountId);
  const books = await loadBooks(session, [...accounts.keys(), ...theirAccountIds]);
  return books.flatMap((loaded) => decide(loaded, entries.value));
}

/** Does nothing to an account without a compensation account. False if more has expired than one commit takes. */
export async function compensateLapsed(session: Session, accountId: string): Promise<Result<boolean>> {
  const compensationAccountId = (await session.load(Account, accountId))?.terms.compensationAccountId ?? null;
  if (compensationAccountId === null) return ok(true);
  for (let room = COMPENSATION_ROOM_BYTES; ;) {
    const entry = firstExpired(await session.load(OpenItems, accountId), session.now);
    if (!entry || room <= 0) return ok(!entry);
    const compensated = await compensate(session, entry, compensationAccountId, {});
    if (!compensated.ok) return compensated;
    // A compensation's events repeat each of these ids up to four times.
    room -= COMPENSATION_BYTES + 4 * Buffer.byteLength(accountId + compensationAccountId + entry.entryId);
  }
}

/** Without a compensation account of the caller's, the entry's account names it. */
export async function compensate(
  session: Session,
  entry: OpenEntry,
  chosenAccountId: string | undefined,
  request: Times & { readonly id?: string },
): Promise<Result<TransactionView | null>> {
  const id = await session.claimId(Transaction, request.id);
  if (!id.ok) return id;
  const account = present(await session.load(Account, entry.accountId), "the entry's account");
  const counterpartId = chosenAccountId ?? account.terms.compensationAccountId;
  const header = { transactionId: id.value, ...timesOf(session, request) };
  const books = await loadBooks(
    session,
    counterpartId === null ? [entry.accountId] : [entry.accountId, counterpartId],
  );
  const posting = books.flatMap((loaded) => decideCompensation(loaded, entry, counterpartId, header));
  if (posting.ok && posting.value) await session.record(accountingEvents, posting.value.events);
  return posting.map((decided) => decided && postingView(decided, session.now));
}

export async function loadEntries(
  session: Session,
  entryIds: readonly string[],
): Promise<Result<Map<string, OpenEntry>>> {
  const entries = new Map<string, OpenEntry>();
  for (const entryId of entryIds) {
    const transaction = await session.load(Transaction, transactionIdOf(entryId));
    const entry = transaction?.entries.find(({ data }) => data.entryId === entryId);
    if (!entry) return notFound('entry', entryId);
    entries.set(entryId, openEntryOf(entry, await session.load(Remainder, entryId)));
  }
  return ok(entries);
}

async function loadBooks(session: Session, accountIds: readonly string[]): Promise<Result<Books>> {
  const accounts = new Map<string, Account>();
  const openItems = new Map<string, OpenItems>();
  for (const accountId of accountIds) {
    const account = await session.load(Account, accountId);
    if (!account) return notFound('account', accountId);
    accounts.set(accountId, account);
    if (account.terms.openItems) openItems.set(accountId, await session.load(OpenItems, accountId));
  }
  return ok({ now: session.now, accounts, openItems });
}
