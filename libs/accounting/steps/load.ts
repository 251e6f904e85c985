import type { Need, Session } from '@daybook/contract';
import { Decimal, type Instant, notFound, ok, type Result } from '@daybook/kernel';
import { Account, checkControl } from '../domain/account';
import type { Books } from '../domain/draft';
import { entryIndexOf, type OpenEntry, openEntryOf, Remainder, transactionIdOf } from '../domain/entry';
import { OpenItems } from '../domain/open-items';
import { BOOK, checkPeriod, Periods } from '../domain/periods';
import { Transaction } from '../domain/transaction';

/** What a command that posts will load, for its definition's `needs`. */
export function postingNeeds(transactionId: string | undefined, accountIds: readonly string[]): Need[] {
  return [[Transaction, transactionId], ...accountIds.map((accountId): Need => [Account, accountId])];
}

export async function loadAccount(
  session: Pick<Session, 'load'>,
  accountId: string,
): Promise<Result<Account>> {
  const account = await session.load(Account, accountId);
  return account ? ok(account) : notFound('account', accountId);
}

/** An account that anyone may post to. */
export async function loadUncontrolled(
  session: Pick<Session, 'load'>,
  accountId: string,
): Promise<Result<Account>> {
  return (await loadAccount(session, accountId)).flatMap((account) =>
    checkControl('account', accountId, account.controller).map(() => account),
  );
}

/** For what is dated but posts nothing. A posting is checked without asking. */
export async function checkOpenPeriod(session: Session, appliesAt: Instant): Promise<Result<undefined>> {
  return checkPeriod(await session.load(Periods, BOOK), appliesAt);
}

export async function loadBooks(session: Session, accountIds: readonly string[]): Promise<Result<Books>> {
  const accounts = new Map<string, Account>();
  const openItems = new Map<string, OpenItems>();
  for (const accountId of accountIds) {
    const account = await session.load(Account, accountId);
    if (!account) return notFound('account', accountId);
    accounts.set(accountId, account);
    // Nothing settles the entries of a controlled account, so a list of them would only grow.
    if (account.terms.openItems && account.controller === null)
      openItems.set(accountId, await session.load(OpenItems, accountId));
  }
  const closedUntil = await session.load(Periods, BOOK);
  return ok({ now: session.now, budget: session.budget, closedUntil, accounts, openItems });
}

export async function loadEntries(
  session: Session,
  entryIds: readonly string[],
): Promise<Result<Map<string, OpenEntry>>> {
  const entries = new Map<string, OpenEntry>();
  for (const entryId of entryIds) {
    const remainder = await session.load(Remainder, entryId);
    if (remainder && 'entryId' in remainder) {
      entries.set(entryId, remainder);
      continue;
    }
    const transaction = await session.load(Transaction, transactionIdOf(entryId));
    const entry = transaction?.entries[entryIndexOf(entryId)];
    if (entry?.data.entryId !== entryId) return notFound('entry', entryId);
    entries.set(entryId, openEntryOf(entry, remainder?.remaining));
  }
  return ok(entries);
}

/** Whether another entry has settled any part of one of the transaction's. */
export async function isSettled(session: Session, transactionId: string): Promise<boolean> {
  for (const { data } of (await session.load(Transaction, transactionId))?.entries ?? []) {
    const remainder = await session.load(Remainder, data.entryId);
    if (remainder && !new Decimal(remainder.remaining).equals(data.amount.amount)) return true;
  }
  return false;
}
