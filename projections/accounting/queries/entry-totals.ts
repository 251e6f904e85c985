import { type EntryTotalsView, GetEntryTotals, type GetEntryTotalsParams } from '@daybook/accounting';
import { type Decimal, Money, type MoneyJson, ok, type Result, ZERO } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findAll, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { accounts, entries } from '../collections';
import { accountingProjection } from '../projection';
import { entriesFor } from './entry-search';

/** A currency with a signed amount. */
type Amount = readonly [currency: string, amount: string];

@QueryHandler(GetEntryTotals)
export class GetEntryTotalsHandler implements IQueryHandler<GetEntryTotals> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: GetEntryTotals): Promise<Result<EntryTotalsView>> {
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const totals = new Map<string, { debits: Decimal; credits: Decimal }>();
      for await (const some of amountsOf(reader, params)) {
        for (const [currency, amount] of some) {
          const { debits, credits } = totals.get(currency) ?? { debits: ZERO, credits: ZERO };
          const isDebit = amount.startsWith('-');
          totals.set(
            currency,
            isDebit ? { debits: debits.minus(amount), credits } : { debits, credits: credits.plus(amount) },
          );
        }
      }
      const items = [...totals]
        .filter(([, { debits, credits }]) => !debits.plus(credits).isZero())
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([currency, { debits, credits }]) => {
          const money = (amount: Decimal): MoneyJson => new Money(amount, currency).toJSON();
          return {
            currency,
            debits: money(debits),
            credits: money(credits),
            balance: money(credits.minus(debits)),
          };
        });
      return ok({ items });
    });
  }
}

async function* amountsOf(reader: Reader, params: GetEntryTotalsParams): AsyncGenerator<Amount[]> {
  const { where, having } = entriesFor(params);
  if (having ?? params.from ?? params.to) {
    // The period of one account has an index, which is in order of date.
    const orderBy = having ? (['position'] as const) : (['appliesAt', 'position'] as const);
    for await (const some of findAll(reader, entries, { where, having, orderBy }))
      yield some.map(({ currency, amount }) => [currency, amount]);
    return;
  }
  const whole = { where: matching({ id: params.accountId }), orderBy: ['position'] } as const;
  for await (const some of findAll(reader, accounts, whole))
    yield some.flatMap(({ currency, credits, debits }): Amount[] => [
      [currency, credits],
      [currency, `-${debits}`],
    ]);
}
