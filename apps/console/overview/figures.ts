// The first page's figures. Each comes from a statement or a report, so none pages through history.
import type { Ask } from '../api/client';
import type { MoneyJson } from '../api/views';
import { negated, sumOf } from '../ui/exact';
import { boundsOf, endOfDay } from '../ui/time';
import type { Span } from './spans';

export interface Trade {
  readonly span: Span;
  readonly sales: string;
  readonly profit: string;
  /** Sales less the cost of goods. Undefined where no goods are costed in the currency, or the key may not see which. */
  readonly margin: string | undefined;
}

export interface Worth {
  readonly span: Span;
  /** At its end. */
  readonly value: string;
}

export async function tradeIn(
  ask: Ask,
  spans: readonly Span[],
  currency: string,
  seesStock: boolean,
): Promise<Trade[]> {
  const stock = seesStock ? await ask('getStockReport', { limit: 1 }) : undefined;
  const costAccounts = stock?.totals.some(({ value }) => value.currency === currency)
    ? stock.costOfGoodsAccountIds
    : [];
  return Promise.all(
    spans.map(async (span) => {
      const [{ revenue, profit }, ...costs] = await Promise.all([
        ask('getIncomeStatement', { currency, ...boundsOf(span) }),
        ...costAccounts.map((accountId) => ask('getEntryTotals', { accountId, ...boundsOf(span) })),
      ]);
      // A cost is a debit, and so negative.
      const debited = costs.flatMap(({ items }) => items.filter((sum) => sum.currency === currency));
      const margin =
        costs.length > 0
          ? sumOf([revenue.total.amount, ...debited.map(({ balance }) => balance.amount)])
          : undefined;
      return { span, sales: revenue.total.amount, profit: profit.amount, margin };
    }),
  );
}

/** Up to this many stock accounts are asked for their balances, one by one. */
const FEW_ACCOUNTS = 4;

/**
 * Empty if no stock is costed in the currency. A stock account's balance is the value of its goods, and takes no
 * longer to read in a large book. The stock report, which any number of accounts share, adds up the later movements.
 */
export async function worthIn(
  ask: Ask,
  spans: readonly Span[],
  currency: string,
  seesBooks: boolean,
): Promise<Worth[]> {
  const reported = async (to?: string): Promise<{ accountId: string; value: MoneyJson }[]> =>
    (await ask('getStockReport', { to, limit: 1 })).totals.filter(({ value }) => value.currency === currency);
  const accounts = await reported();
  if (accounts.length === 0) return [];
  async function valueAt(span: Span): Promise<string> {
    if (!seesBooks || accounts.length > FEW_ACCOUNTS)
      return sumOf((await reported(boundsOf(span).to)).map(({ value }) => value.amount));
    const balances = await Promise.all(
      accounts.map(({ accountId }) => ask('getBalance', { accountId, asOf: endOfDay(span.to) })),
    );
    return negated(sumOf(balances.map(({ balance }) => balance.amount)));
  }
  return Promise.all(spans.map(async (span) => ({ span, value: await valueAt(span) })));
}

export async function stockCurrenciesOf(ask: Ask): Promise<string[]> {
  const { totals } = await ask('getStockReport', { limit: 1 });
  return [...new Set(totals.map(({ value }) => value.currency))];
}
