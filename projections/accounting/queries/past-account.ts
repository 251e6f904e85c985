import {
  Account,
  accountView,
  type AccountView,
  type EntryEvent,
  entryView,
  type EntryView,
  heldAt,
  LATEST_ENTRIES,
  Remainder,
  Transaction,
  type TransactionHeader,
} from '@daybook/accounting';
import type { History, Moment } from '@daybook/engine';
import { type Instant, notFound, ok, present, type Result, streamName } from '@daybook/kernel';

/** More than are shown, because the events of holds lie between the entries. */
const EVENTS_PER_READ = 5 * LATEST_ENTRIES;

/** An account's view at a moment of the log, from the log alone. */
export async function pastAccount(
  history: History,
  { accountId, knownAt }: { readonly accountId: string; readonly knownAt?: Instant },
  { position, recordedAt }: Moment,
): Promise<Result<AccountView>> {
  const { state: account, version } = await history.stateAt(Account, accountId, position);
  if (!account) return notFound('account', accountId);
  const views: EntryView[] = [];
  for (const entry of await latestEntries(history, accountId, position)) {
    const remainder = await history.stateAt(Remainder, entry.data.entryId, position);
    views.push(entryView(await headerOf(history, entry), entry, remainder.state?.remaining ?? null));
  }
  const { now } = await history.present();
  const held = heldAt(account, knownAt && knownAt > now ? now : (knownAt ?? recordedAt));
  return ok(
    accountView(account.terms, account.posted, version, views, { held, controller: account.controller }),
  );
}

async function headerOf(history: History, { data }: EntryEvent): Promise<TransactionHeader> {
  const [first] = await history.events({
    stream: streamName(Transaction, data.transactionId),
    after: 0,
    limit: 1,
  });
  return present(first, "the entry's transaction").data as TransactionHeader;
}

async function latestEntries(history: History, accountId: string, upTo: number): Promise<EntryEvent[]> {
  const stream = streamName(Account, accountId);
  const found: EntryEvent[] = [];
  while (found.length < LATEST_ENTRIES && upTo > 0) {
    const events = await history.events({
      stream,
      after: 0,
      upTo,
      newestFirst: true,
      limit: EVENTS_PER_READ,
    });
    for (const { type, data } of events) {
      if (type === 'AccountDebited' || type === 'AccountCredited') found.push({ type, data } as EntryEvent);
    }
    upTo = (events.at(-1)?.position ?? 0) - 1;
  }
  return found.slice(0, LATEST_ENTRIES).reverse();
}
