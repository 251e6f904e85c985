import type { StatementSection } from '@daybook/accounting';
import type { MoneyJson } from '@daybook/kernel';
import type { Api } from '../api';
import { textCell } from '../cells';
import { csvLine } from './csv';
import type { ExportOptions } from './options';

/** `kind` tells lines from totals, so that a spreadsheet can sum the lines alone. */
const HEADER = ['section', 'kind', 'name', 'accountId', 'amount', 'currency'];

export async function* exportIncomeStatement(api: Api, options: ExportOptions): AsyncGenerator<string> {
  const { from, to, knownAt, metadata = [] } = options;
  const query = {
    currency: await currencyOf(api, options),
    from,
    to,
    knownAt,
    metadata: Object.fromEntries(metadata),
  };
  const { revenue, expenses, profit } = (await api.client.getIncomeStatement(query)).orThrow();
  yield* linesOf({ revenue, expenses }, 'profit', profit);
}

export async function* exportBalanceSheet(api: Api, options: ExportOptions): AsyncGenerator<string> {
  const { to, knownAt } = options;
  const query = { currency: await currencyOf(api, options), to, knownAt };
  const { assets, liabilities, equity, earnings } = (await api.client.getBalanceSheet(query)).orThrow();
  yield* linesOf({ assets, liabilities, equity }, 'earnings', earnings);
}

function* linesOf(
  sections: Record<string, StatementSection>,
  last: string,
  result: MoneyJson,
): Generator<string> {
  yield csvLine(HEADER);
  for (const [section, { lines, total }] of Object.entries(sections)) {
    for (const { name, accountId, amount } of lines)
      yield csvLine([section, 'line', textCell(name), textCell(accountId), amount.amount, amount.currency]);
    yield csvLine([section, 'total', '', '', total.amount, total.currency]);
  }
  yield csvLine([last, 'total', '', '', result.amount, result.currency]);
}

async function currencyOf(api: Api, { currency }: ExportOptions): Promise<string> {
  if (currency !== undefined) return currency;
  const found = new Set<string>();
  for await (const account of api.all(api.client.listAccounts)) {
    if (account.type !== 'OFF_BALANCE') found.add(account.currency);
    if (found.size > 1) break;
  }
  const [only, other] = found;
  if (only !== undefined && other === undefined) return only;
  const book = only === undefined ? 'no accounts' : `accounts in ${[...found].join(' and ')}`;
  throw new Error(`A statement is in one currency, and the book has ${book}. Pass --currency.`);
}
