import { GetTrialBalance, type TrialBalanceView } from '@daybook/accounting';
import { History } from '@daybook/engine';
import { type Condition, Money, present, type Result, ZERO } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { unindexed } from '../../runner/filters';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { accounts } from '../collections';
import { accountingProjection } from '../projection';
import { type Cut, Sums } from './sums';

type Total = TrialBalanceView['totals'][number];

const ON_BALANCE: Condition = { not: { field: 'type', eq: 'OFF_BALANCE' } };

@QueryHandler(GetTrialBalance)
export class GetTrialBalanceHandler implements IQueryHandler<GetTrialBalance> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params, consistency }: GetTrialBalance): Promise<Result<TrialBalanceView>> {
    const asOf = params.asOf ?? (await this.history.present()).now;
    const lastKnown = params.knownAt && (await this.history.positionKnownAt(params.knownAt));
    const cut = { asOf, lastKnown };
    const listed =
      lastKnown === undefined ? ON_BALANCE : matching({}, ON_BALANCE, { field: 'position', lte: lastKnown });
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const sums = await Sums.at(reader, cut);
      const page = await findPage(
        reader,
        accounts,
        { where: listed, orderBy: ['position'] },
        params,
        async (account) => {
          const [, sum] = present((await sums.of([account]))[0], 'its sum');
          const { id, terms, type, currency } = account;
          return { id, name: terms.name, type, balance: new Money(sum, currency).toJSON() };
        },
      );
      if (!page.ok) return page;
      const totals: Total[] = [];
      for await (const currency of currencies(reader, listed))
        totals.push(await totalOf(reader, sums, cut, currency, matching({ currency }, listed)));
      return page.map(({ items, next }) => ({ accounts: items, next, totals }));
    });
  }
}

async function* currencies(reader: Reader, listed: Condition): AsyncGenerator<string> {
  for (let previous = ''; ;) {
    const where = matching({}, unindexed(listed), { field: 'currency', gt: previous });
    const [account] = await reader.find(accounts, { where, orderBy: ['currency', 'position'], limit: 1 });
    if (!account) return;
    yield (previous = account.currency);
  }
}

/** The database sums the accounts whose entries all count; only the others need their balance tree. */
async function totalOf(
  reader: Reader,
  sums: Sums,
  cut: Cut,
  currency: string,
  where: Condition,
): Promise<Total> {
  let [credits, debits] = [ZERO, ZERO];
  if (cut.lastKnown === undefined) {
    const fullyApplied = (sign: Condition): Condition =>
      matching({}, where, { field: 'fullyAppliedAt', lte: cut.asOf }, sign);
    credits = await reader.sum(accounts, 'balance', fullyApplied({ field: 'balance', gt: 0 }));
    debits = await reader.sum(accounts, 'balance', fullyApplied({ field: 'balance', lt: 0 }));
    where = matching({}, where, { field: 'fullyAppliedAt', gt: cut.asOf });
  }
  for await (const [, balance] of sums.ofAll(where)) {
    if (balance.isNegative()) debits = debits.plus(balance);
    else credits = credits.plus(balance);
  }
  return {
    currency,
    debits: new Money(debits.abs(), currency).toJSON(),
    credits: new Money(credits, currency).toJSON(),
  };
}
