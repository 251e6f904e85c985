import { GetTrialBalance, type TrialBalanceView } from '@daybook/accounting';
import { MAX_PAGE_SIZE } from '@daybook/contract';
import { History } from '@daybook/engine';
import { type Condition, type Instant, Money, type Result } from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { balanceAsOf } from '../balance-tree';
import { type AccountDocument, accounts } from '../collections';
import { accountingProjection } from '../projection';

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
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const page = await findPage(
        reader,
        accounts,
        { where: ON_BALANCE, orderBy: ['position'] },
        params,
        async (account) => ({
          id: account.id,
          balance: new Money(await balanceAsOf(reader, account, asOf), account.currency).toJSON(),
        }),
      );
      if (!page.ok) return page;
      const totals: Total[] = [];
      for (
        let currency = await currencyAfter(reader, '');
        currency;
        currency = await currencyAfter(reader, currency)
      ) {
        totals.push(await totalOf(reader, currency, asOf));
      }
      return page.map(({ items, next }) => ({ accounts: items, next, totals }));
    });
  }
}

async function currencyAfter(reader: Reader, previous: string): Promise<string | undefined> {
  const where = matching({}, ON_BALANCE, { field: 'currency', gt: previous });
  const [account] = await reader.find(accounts, { where, orderBy: ['currency', 'position'], limit: 1 });
  return account?.currency;
}

/** The database sums the accounts whose entries all apply by then; only the others need their balance tree. */
async function totalOf(reader: Reader, currency: string, asOf: Instant): Promise<Total> {
  const fullyApplied = (sign: Condition): Condition =>
    matching({ currency }, ON_BALANCE, { field: 'fullyAppliedAt', lte: asOf }, sign);
  let credits = await reader.sum(accounts, 'balance', fullyApplied({ field: 'balance', gt: 0 }));
  let debits = await reader.sum(accounts, 'balance', fullyApplied({ field: 'balance', lt: 0 }));
  const where = matching({ currency }, ON_BALANCE, { field: 'fullyAppliedAt', gt: asOf });
  let page: AccountDocument[] = [];
  do {
    const after = [page.at(-1)?.position ?? 0];
    page = await reader.find(accounts, { where, orderBy: ['position'], after, limit: MAX_PAGE_SIZE });
    for (const account of page) {
      const balance = await balanceAsOf(reader, account, asOf);
      if (balance.isNegative()) debits = debits.plus(balance);
      else credits = credits.plus(balance);
    }
  } while (page.length === MAX_PAGE_SIZE);
  return {
    currency,
    debits: new Money(debits.abs(), currency).toJSON(),
    credits: new Money(credits, currency).toJSON(),
  };
}
