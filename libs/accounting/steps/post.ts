// The steps that post a transaction: load what the decision needs, decide, record.
import type { Session } from '@daybook/contract';
import { type JsonObject, notFound, ok, refuse, type Result } from '@daybook/kernel';
import type { Books, Posting } from '../domain/draft';
import type { OpenEntry } from '../domain/entry';
import type { TransactionHeader } from '../domain/events';
import { decidePosting, type EntryRequest, type PlannedEntry } from '../domain/posting';
import { decideReversal } from '../domain/reversal';
import { checkReversible, type Fits, fittedReversal } from '../domain/size';
import { accountingEvents } from '../domain/streams';
import { Transaction } from '../domain/transaction';
import { postingView, type TransactionView } from '../views/transaction';
import { compensateFirst, stillCompensating } from './compensate';
import { loadBooks, loadEntries } from './load';
import { isRefund, planRefunds } from './refund';
import { type Times, timesOf } from './times';

const NO_ENTRIES: ReadonlyMap<string, OpenEntry> = new Map();

type Decide = (books: Books, entries: ReadonlyMap<string, OpenEntry>) => Result<Posting>;

interface HeaderRequest extends Times {
  readonly id?: string;
  readonly metadata?: JsonObject;
  /** Lets it post to this controller's accounts, and keeps everyone else from reversing it. */
  readonly controller?: string;
}

export interface TransactionRequest extends HeaderRequest {
  readonly type: string;
  /** A debit with a `tab` is put on that tab. A credit with one refunds it. */
  readonly entries: readonly EntryRequest[];
  /** Has it refused as `TOO_LARGE`, with nothing of it recorded, unless it leaves this much of the commit. */
  readonly spareBytes?: number;
}

export interface ReversalRequest extends HeaderRequest {
  readonly transactionId: string;
  readonly type?: string;
}

/** Posts a transaction within a command of any module. `payerId` is the account whose hold it captures. */
export async function postTransaction(
  session: Session,
  request: TransactionRequest,
  payerId?: string,
): Promise<Result<TransactionView>> {
  const header = await headerOf(session, request.type, request);
  if (!header.ok) return header;
  const entries: readonly PlannedEntry[] = request.entries.some(isRefund)
    ? await planRefunds(session, request.entries)
    : request.entries;
  const accountIds = entries.map(({ accountId }) => accountId);
  const targetIds = entries.flatMap(({ appliedTo, reopens }) => appliedTo ?? reopens ?? []);
  return post(session, accountIds, targetIds, (books, targets) =>
    decidePosting(books, header.value, entries, targets, payerId).flatMap((posting) =>
      checkRoom(session, posting, request).map(() => posting),
    ),
  );
}

function checkRoom(
  session: Session,
  posting: Posting,
  { controller, spareBytes }: TransactionRequest,
): Result<undefined> {
  if (
    spareBytes !== undefined &&
    session.bytesOf(accountingEvents, posting.events) > session.bytesLeft - spareBytes
  )
    return refuse(
      'TOO_LARGE',
      `The ${posting.entries.length} entries of this transaction do not fit in one commit.`,
    );
  return controller === undefined ? checkReversible(posting, session.now, fitsIn(session)) : ok();
}

export async function reverseTransaction(
  session: Session,
  request: ReversalRequest,
): Promise<Result<TransactionView>> {
  const original = await session.load(Transaction, request.transactionId);
  if (!original) return notFound('transaction', request.transactionId);
  const header = await headerOf(session, request.type ?? 'REVERSAL', request);
  if (!header.ok) return header;
  const accountIds = original.entries.map(({ data }) => data.accountId);
  const entryIds = original.entries.map(({ data }) => data.appliedTo ?? data.entryId);
  return post(session, accountIds, entryIds, (books, standing) =>
    decideReversal(books, original, header.value, standing).map((reversal) =>
      fittedReversal(reversal, fitsIn(session)),
    ),
  );
}

function fitsIn(session: Session): Fits {
  return (posting) => session.fitsAlone(accountingEvents, posting.events, postingView(posting, session.now));
}

async function headerOf(
  session: Session,
  type: string,
  request: HeaderRequest,
): Promise<Result<TransactionHeader>> {
  const { metadata, controller } = request;
  const { occurredAt, appliesAt } = timesOf(session, request);
  const id = await session.claimId(Transaction, request.id);
  return id.map((transactionId) => ({ transactionId, type, occurredAt, appliesAt, metadata, controller }));
}

/** Decides and records a transaction on the accounts. `entryIds` names the older entries that it needs to know. */
async function post(
  session: Session,
  accountIds: readonly string[],
  entryIds: readonly string[],
  decide: Decide,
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
  decide: Decide,
): Promise<Result<Posting>> {
  let compensatedId: string | undefined;
  for (const accountId of accounts.keys()) {
    const compensated = await compensateFirst(session, accountId);
    if (!compensated.ok) return compensated;
    if (compensated.value) compensatedId = accountId;
  }
  const entries = await loadEntries(session, entryIds);
  if (!entries.ok) return entries;
  const theirAccountIds = [...entries.value.values()].map(({ accountId }) => accountId);
  const books = await loadBooks(session, [...accounts.keys(), ...theirAccountIds]);
  const posting = books.flatMap((loaded) => decide(loaded, entries.value));
  // It may well fit once the compensations have had a commit of their own.
  return posting.ok &&
    compensatedId !== undefined &&
    session.bytesOf(accountingEvents, posting.value.events) > session.bytesLeft
    ? stillCompensating(compensatedId)
    : posting;
}
