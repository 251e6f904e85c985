import {
  type AccountingEvent,
  accountingEvents,
  CompensateLapsedEntries,
  ExpireHold,
} from '@daybook/accounting';
import type { Projection } from '../runner/projection';
import { balanceNodes } from './balance-tree';
import {
  accountMetadata,
  accounts,
  entries,
  entryDeadlines,
  entryMetadata,
  holdDeadlines,
  holdMetadata,
  holds,
  transactionMetadata,
  transactions,
} from './collections';
import { projectAccounts } from './project-accounts';
import { projectHolds } from './project-holds';
import { projectTransactions } from './project-transactions';

export const accountingProjection: Projection<AccountingEvent> = {
  name: 'accounting',
  version: 4,
  events: accountingEvents,
  collections: [
    ...[accounts, transactions, entries, holds, balanceNodes, entryDeadlines, holdDeadlines],
    ...[accountMetadata, transactionMetadata, entryMetadata, holdMetadata].map(
      ({ collection }) => collection,
    ),
  ],
  deadlines: [
    { collection: entryDeadlines, command: CompensateLapsedEntries, settleBeforeQueries: false },
    // Queries need not wait: they leave out a hold that has run out by themselves.
    { collection: holdDeadlines, command: ExpireHold, settleBeforeQueries: false },
  ],

  async project(events, documents) {
    await projectAccounts(events, documents);
    await projectTransactions(events, documents);
    await projectHolds(events, documents);
  },
};
