import {
  type AccountType,
  type BalanceSheetView,
  GetBalanceSheet,
  GetIncomeStatement,
  type GetIncomeStatementParams,
  type IncomeStatementView,
} from '@daybook/accounting';
import type { Consistency } from '@daybook/contract';
import { History } from '@daybook/engine';
import { Money, type MoneyJson, ok, type Result } from '@daybook/kernel';
import { Injectable } from '@nestjs/common';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { accountingProjection } from '../projection';
import { Section } from './section';
import { type AccountSum, justBefore, Sums, sumsHaving } from './sums';

type OnBalance = Exclude<AccountType, 'OFF_BALANCE'>;
type Sections = Readonly<Record<OnBalance, Section>>;

@Injectable()
abstract class StatementHandler {
  constructor(
    private readonly views: Views,
    private readonly history: History,
  ) {}

  /** Those of `types` are filled in. */
  protected async sections(
    { currency, from, to, knownAt, metadata = {} }: GetIncomeStatementParams,
    consistency: Consistency,
    types: readonly OnBalance[],
  ): Promise<Sections> {
    const asOf = to ? justBefore(to) : (await this.history.present()).now;
    if (!asOf || (from && from > asOf)) return emptySections(currency);
    const lastKnown = knownAt && (await this.history.positionKnownAt(knownAt));
    const cut = { after: from && justBefore(from), asOf, lastKnown };
    return this.views.read(accountingProjection, consistency, async (reader) => {
      const sections = emptySections(currency);
      const add = async (sums: AsyncIterable<AccountSum>): Promise<void> => {
        for await (const [account, sum] of sums)
          if (account.currency === currency && account.type !== 'OFF_BALANCE')
            sections[account.type].add(account, sum);
      };
      if (Object.keys(metadata).length > 0) await add(sumsHaving(reader, cut, metadata));
      else {
        const sums = await Sums.at(reader, cut);
        for (const type of types) await add(sums.ofAll(matching({ currency, type })));
      }
      return sections;
    });
  }
}

@QueryHandler(GetIncomeStatement)
export class GetIncomeStatementHandler extends StatementHandler implements IQueryHandler<GetIncomeStatement> {
  async execute({ params, consistency }: GetIncomeStatement): Promise<Result<IncomeStatementView>> {
    const sections = await this.sections(params, consistency, ['REVENUE', 'EXPENSE']);
    const { REVENUE, EXPENSE } = sections;
    return ok({
      revenue: REVENUE.view(),
      expenses: EXPENSE.view(),
      profit: profitOf(sections, params.currency),
    });
  }
}

@QueryHandler(GetBalanceSheet)
export class GetBalanceSheetHandler extends StatementHandler implements IQueryHandler<GetBalanceSheet> {
  async execute({ params, consistency }: GetBalanceSheet): Promise<Result<BalanceSheetView>> {
    const sections = await this.sections(params, consistency, [
      'ASSET',
      'LIABILITY',
      'EQUITY',
      'REVENUE',
      'EXPENSE',
    ]);
    return ok({
      assets: sections.ASSET.view(),
      liabilities: sections.LIABILITY.view(),
      equity: sections.EQUITY.view(),
      earnings: profitOf(sections, params.currency),
    });
  }
}

function emptySections(currency: string): Sections {
  return {
    ASSET: new Section(currency, -1),
    LIABILITY: new Section(currency, 1),
    EQUITY: new Section(currency, 1),
    REVENUE: new Section(currency, 1),
    EXPENSE: new Section(currency, -1),
  };
}

function profitOf({ REVENUE, EXPENSE }: Sections, currency: string): MoneyJson {
  return new Money(REVENUE.total.minus(EXPENSE.total), currency).toJSON();
}
