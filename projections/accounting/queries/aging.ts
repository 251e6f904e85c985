import { type AgingView, GetAging } from '@daybook/accounting';
import { History } from '@daybook/engine';
import {
  DAY_MS,
  type Decimal,
  epochMsOf,
  type Instant,
  instantAt,
  Money,
  notFound,
  ok,
  type Result,
  ZERO,
} from '@daybook/kernel';
import type { Reader } from '@daybook/read-store';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findAll, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { agingTreeOf, balancesAsOf } from '../balance-tree';
import { type AccountDocument, accounts, entries } from '../collections';
import { accountingProjection } from '../projection';

type Ages = Omit<AgingView['buckets'][number], 'amount'>;

const BUCKETS: readonly Ages[] = [
  { fromDays: 0, toDays: 30 },
  { fromDays: 31, toDays: 60 },
  { fromDays: 61, toDays: 90 },
  { fromDays: 91, toDays: null },
];

@QueryHandler(GetAging)
export class GetAgingHandler implements IQueryHandler<GetAging> {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  async execute({ params, consistency }: GetAging): Promise<Result<AgingView>> {
    const asOf = params.asOf ?? (await this.history.present()).now;
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const account = await reader.get(accounts, params.accountId);
      if (!account) return notFound('account', params.accountId);
      const aged = await remainingAged(reader, account, asOf);
      const buckets = BUCKETS.map((ages, at) => ({
        ...ages,
        amount: new Money((aged[at] ?? ZERO).minus(aged[at + 1] ?? ZERO), account.currency).toJSON(),
      }));
      return ok({ buckets });
    });
  }
}

/** For each bucket, what remains of the entries that are at least as old as its first day. */
async function remainingAged(reader: Reader, account: AccountDocument, asOf: Instant): Promise<Decimal[]> {
  const aging = agingTreeOf(account);
  const aged: { until: Instant; sum: Decimal }[] = [];
  for (const { fromDays } of BUCKETS) {
    const until = instantAt(epochMsOf(asOf) - fromDays * DAY_MS);
    const sumOf = await balancesAsOf(reader, [account, aging], until);
    aged.push({ until, sum: sumOf(account).plus(sumOf(aging)) });
  }
  // The trees count every settlement, so those that apply only later are taken back.
  const where = matching({ targetAccountId: account.id }, { field: 'appliesAt', gt: asOf });
  for await (const some of findAll(reader, entries, { where, orderBy: ['appliesAt', 'position'] }))
    for (const { targetAppliesAt = asOf, amount } of some)
      for (const one of aged) if (targetAppliesAt <= one.until) one.sum = one.sum.minus(amount);
  return aged.map(({ sum }) => sum);
}
