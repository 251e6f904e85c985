import type { AccountView, EntryView, TransactionView } from '@daybook/accounting';
import type { Api } from '../api';
import { textCell } from '../cells';
import { beyond } from '../metadata';
import { csvLines, type Table } from './csv';

interface Line {
  readonly transaction: TransactionView;
  readonly entry: EntryView;
  readonly controller: string | null;
}

const ACCOUNTS: Table<AccountView> = {
  columns: {
    id: ({ id }) => textCell(id),
    name: ({ name }) => textCell(name),
    type: ({ type }) => type,
    currency: ({ currency }) => currency,
    minBalance: ({ minBalance }) => minBalance,
    maxBalance: ({ maxBalance }) => maxBalance,
    openItems: ({ openItems }) => String(openItems),
    compensationAccountId: ({ compensationAccountId }) => textCell(compensationAccountId),
    // Under a name that importing passes over, or the transactions would double it.
    currentBalance: ({ balance }) => balance.amount,
  },
  optional: {
    group: ({ group }) => textCell(group),
  },
  maps: { metadata: ({ metadata }) => metadata },
};

const TRANSACTIONS: Table<Line> = {
  columns: {
    transactionId: ({ transaction }) => textCell(transaction.id),
    type: ({ transaction }) => textCell(transaction.type),
    occurredAt: ({ transaction }) => transaction.occurredAt,
    appliesAt: ({ transaction }) => transaction.appliesAt,
    accountId: ({ entry }) => textCell(entry.accountId),
    entryType: ({ entry }) => entry.type,
    amount: ({ entry }) => entry.amount.amount,
    currency: ({ entry }) => entry.amount.currency,
    validFrom: ({ entry }) => entry.validity.from,
    validTo: ({ entry }) => entry.validity.to,
    appliedTo: ({ entry }) => textCell(entry.appliedTo),
    reverses: ({ transaction }) => textCell(transaction.reverses),
    recordedAt: ({ transaction }) => transaction.recordedAt,
  },
  optional: {
    accountController: ({ controller }) => controller,
  },
  maps: {
    metadata: ({ transaction }) => transaction.metadata,
    entryMetadata: ({ transaction, entry }) => beyond(transaction.metadata, entry.metadata),
  },
};

export function exportAccounts(api: Api): AsyncGenerator<string> {
  return csvLines(ACCOUNTS, api.all(api.client.listAccounts));
}

export function exportTransactions(api: Api): AsyncGenerator<string> {
  return csvLines(TRANSACTIONS, linesOf(api));
}

async function* linesOf(api: Api): AsyncGenerator<Line> {
  const controllers = new Map<string, string>();
  for await (const { id, controller } of api.all(api.client.listAccounts))
    if (controller) controllers.set(id, controller);
  for await (const transaction of api.all(api.client.listTransactions)) {
    for (const entry of transaction.entries)
      yield { transaction, entry, controller: controllers.get(entry.accountId) ?? null };
  }
}
