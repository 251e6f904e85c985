import { amounts, GetStockReport, type StockReport } from '@daybook/inventory';
import { formatDecimal, type Instant, moneyJson, ok, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during } from '../../runner/filters';
import { findAll, findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { type EntryDocument, inventoryEntries, movements, stockAccounts } from '../collections';
import { inventoryProjection } from '../projection';

/** Takes what has moved since the date from today's figures, so a report costs less the more recent its date. */
@QueryHandler(GetStockReport)
export class GetStockReportHandler implements IQueryHandler<GetStockReport> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: GetStockReport): Promise<Result<StockReport>> {
    const { productId, to, newestFirst } = params;
    return this.views.read(inventoryProjection, consistency, async (reader) => {
      const listing = {
        where: matching({ id: productId }),
        orderBy: ['position' as const],
        descending: newestFirst,
      };
      const page = await findPage(reader, inventoryEntries, listing, params, (entry) =>
        itemOf(reader, entry, to),
      );
      if (!page.ok) return page;
      if (productId === undefined) return ok({ ...page.value, ...(await totalsOf(reader, undefined, to)) });
      const accountId = (await reader.get(inventoryEntries, productId))?.costing?.stockAccountId;
      return ok({
        ...page.value,
        ...(accountId === undefined
          ? { totals: [], costOfGoodsAccountIds: [] }
          : await totalsOf(reader, accountId, to)),
      });
    });
  }
}

async function itemOf(
  reader: Reader,
  entry: EntryDocument,
  to: Instant | undefined,
): Promise<StockReport['items'][number]> {
  const { id: productId, product, onHand, costing, movedAt } = entry;
  const since = to !== undefined && movedAt !== undefined && movedAt >= to ? to : undefined;
  return {
    productId,
    quantity: await before(reader, since, onHand, 'quantity', { productId }),
    unit: product.unit,
    value: costing
      ? moneyJson(await before(reader, since, costing.value, 'value', { productId }), costing.currency)
      : null,
  };
}

async function totalsOf(
  reader: Reader,
  only: string | undefined,
  to: Instant | undefined,
): Promise<Pick<StockReport, 'totals' | 'costOfGoodsAccountIds'>> {
  const costAccounts = new Set<string>();
  const totals: StockReport['totals'][number][] = [];
  for await (const accounts of findAll(reader, stockAccounts, {
    where: matching({ id: only }),
    orderBy: ['position'],
  }))
    for (const { id, value, currency, costOfGoodsAccountIds } of accounts) {
      for (const one of costOfGoodsAccountIds) costAccounts.add(one);
      totals.push({
        accountId: id,
        value: moneyJson(await before(reader, to, value, 'value', { stockAccountId: id }), currency),
      });
    }
  return { totals, costOfGoodsAccountIds: [...costAccounts] };
}

async function before(
  reader: Reader,
  date: Instant | undefined,
  today: string,
  key: 'quantity' | 'value',
  whose: Readonly<Record<string, string>>,
): Promise<string> {
  if (date === undefined) return today;
  const since = await reader.sum(movements, key, matching(whose, ...during('appliesAt', { from: date })));
  return amounts.minus(today, formatDecimal(since));
}
