// The first page's figures. Each comes from a statement or a report, so none pages through history.
import type { Ask } from '../api/client';
import { sumOf } from '../ui/exact';
import { boundsOf } from '../ui/time';
import type { Span } from './spans';

export interface Trade {
  readonly span: Span;
  readonly sales: string;
  readonly profit: string;
  /** Sales less the cost of goods. Undefined where no goods are costed, or the key may not see which. */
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
  const costAccounts = seesStock ? (await ask('getStockReport', { limit: 1 })).costOfGoodsAccountIds : [];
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

/** Empty if no stock is costed in the currency. */
export async function worthIn(ask: Ask, spans: readonly Span[], currency: string): Promise<Worth[]> {
  const all = await Promise.all(
    spans.map(async (span) => {
      const { totals } = await ask('getStockReport', { to: boundsOf(span).to, limit: 1 });
      const values = totals.flatMap(({ value }) => (value.currency === currency ? value.amount : []));
      return values.length > 0 ? [{ span, value: sumOf(values) }] : [];
    }),
  );
  return all.flat();
}

export async function stockCurrenciesOf(ask: Ask): Promise<string[]> {
  const { totals } = await ask('getStockReport', { limit: 1 });
  return [...new Set(totals.map(({ value }) => value.currency))];
}
