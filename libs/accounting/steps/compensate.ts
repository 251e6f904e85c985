import type { Session } from '@daybook/contract';
import { type Failure, ok, present, quoted, refuse, type Result } from '@daybook/kernel';
import { Account } from '../domain/account';
import { decideCompensation } from '../domain/compensation';
import type { OpenEntry } from '../domain/entry';
import { firstExpired, OpenItems } from '../domain/open-items';
import { accountingEvents } from '../domain/streams';
import { Transaction } from '../domain/transaction';
import { postingView, type TransactionView } from '../views/transaction';
import { loadBooks } from './load';
import { type Times, timesOf } from './times';

/** What compensations leave of a commit and its budget, for the command that they make way for. */
const RESERVED_BYTES = 200 * 1024;
const RESERVED_STEPS = 100_000;

export function stillCompensating(accountId: string): Failure {
  return refuse(
    'OVERLOADED',
    `Expired entries of ${quoted(accountId)} are being compensated. Try again shortly.`,
  );
}

/** Whatever relies on the account's balance comes after this. Tells whether there was anything to do. */
export async function compensateFirst(session: Session, accountId: string): Promise<Result<boolean>> {
  if (!(await lapsedEntry(session, accountId))) return ok(false);
  return (await compensateLapsed(session, accountId)).flatMap((done) =>
    done ? ok(true) : stillCompensating(accountId),
  );
}

/** Does nothing to an account without a compensation account. False if more has expired than the commit takes. */
export async function compensateLapsed(session: Session, accountId: string): Promise<Result<boolean>> {
  for (;;) {
    const entry = await lapsedEntry(session, accountId);
    if (!entry || session.bytesLeft < RESERVED_BYTES || session.budget.left < RESERVED_STEPS)
      return ok(!entry);
    const compensated = await compensate(session, entry, undefined, {});
    if (!compensated.ok) return compensated;
  }
}

async function lapsedEntry(session: Session, accountId: string): Promise<OpenEntry | undefined> {
  const compensationAccountId = (await session.load(Account, accountId))?.terms.compensationAccountId ?? null;
  return compensationAccountId === null
    ? undefined
    : firstExpired(await session.load(OpenItems, accountId), session.now);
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
  const room = session.bytesLeft - RESERVED_BYTES / 4;
  const posting = books.flatMap((loaded) => decideCompensation(loaded, entry, counterpartId, header, room));
  if (posting.ok && posting.value) await session.record(accountingEvents, posting.value.events);
  return posting.map((decided) => decided && postingView(decided, session.now));
}
