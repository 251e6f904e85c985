import {
  Account,
  accountView,
  type AccountView,
  type EntryEvent,
  entryView,
  type EntryView,
  LATEST_ENTRIES,
  Remainder,
  Transaction,
} from '@daybook/accounting';
import type { History } from '@daybook/engine';
import { notFound, ok, present, type Result, streamName } from '@daybook/kernel';

/** An account's view at a log position, from the log alone. */
export async function pastAccount(
  history: History,
  accountId: string,
  position: number,
): Promise<Result<AccountView>> {
  const { state: account, version } = await history.stateAt(Account, accountId, position);
  if (!account) return notFound('account', accountId);
  const views: EntryView[] = [];
  for (const entry of await latestEntries(history, accountId, position)) {
    const transaction = await history.stateAt(Transaction, entry.data.transactionId, position);
    const remainder = await history.stateAt(Remainder, entry.data.entryId, position);
    views.push(
      entryView(present(transaction.state, "the entry's transaction").header, entry, remainder.state),
    );
  }
  return ok(accountView(account.terms, account.posted, version, views));
}

async function latestEntries(history: History, accountId: string, upTo: number): Promise<EntryEvent[]> {
  const stream = streamName(Account, accountId);
  const found: EntryEvent[] = [];
  while (found.length < LATEST_ENTRIES && upTo > 0) {
    const events = await history.events({ stream, after: 0, upTo, newestFirst: true, limit: LATEST_ENTRIES });
    for (const { type, data } of events) {
      if (type === 'AccountDebited' || type === 'AccountCredited') found.push({ type, data } as EntryEvent);
    }
    upTo = (events.at(-1)?.position ?? 0) - 1;
  }
  return found.slice(0, LATEST_ENTRIES).reverse();
}
