import { type Instant, ok, type Result } from '@daybook/kernel';
import { GetTaxReport, type GetTaxReportParams, type TaxReport, taxSumView } from '@daybook/orders';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { during } from '../../runner/filters';
import { findAll, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { invoices, taxDays } from '../collections';
import { ordersProjection } from '../projection';
import { added, byFirstUse, keyOf, midnightOf, type TaxRow, taxRowsOf } from '../tax-sums';

@QueryHandler(GetTaxReport)
export class GetTaxReportHandler implements IQueryHandler<GetTaxReport> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: GetTaxReport): Promise<Result<TaxReport>> {
    return this.views.read(ordersProjection, consistency, async (reader) => {
      const sums = new Map<string, TaxRow>();
      for await (const rows of rowsOf(reader, params))
        for (const row of rows) sums.set(keyOf(row), added(row, sums.get(keyOf(row))));
      return ok({
        items: [...sums.values()].sort(byFirstUse).map((sum) => taxSumView(sum, params.currency)),
      });
    });
  }
}

/** The sums of the period's whole days, and the invoices of the hours before and after those. */
async function* rowsOf(
  reader: Reader,
  { currency, from, to }: GetTaxReportParams,
): AsyncGenerator<readonly TaxRow[], void> {
  async function* invoiced(period: {
    from?: Instant;
    to?: Instant;
  }): AsyncGenerator<readonly TaxRow[], void> {
    if (period.from === period.to) return;
    const where = matching({ currency }, ...during('appliesAt', period));
    for await (const some of findAll(reader, invoices, { where, orderBy: ['appliesAt', 'position'] }))
      yield some.flatMap(taxRowsOf);
  }
  const days = { from: from && midnightOf(from, Math.ceil), to: to && midnightOf(to) };
  if (days.from && days.to && days.from >= days.to) return yield* invoiced({ from, to });
  yield* invoiced({ from, to: days.from });
  yield* findAll(reader, taxDays, {
    where: matching({ currency }, ...during('day', days)),
    orderBy: ['day', 'id'],
  });
  yield* invoiced({ from: days.to, to });
}
