import type { Page } from '@daybook/contract';
import { notFound, ok, type Result } from '@daybook/kernel';
import { type CalculatorView, GetCalculator, ListCalculators } from '@daybook/pricing';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { findPage, matching } from '../../runner/paging';
import { Views } from '../../runner/views';
import { calculators } from '../collections';
import { pricingProjection } from '../projection';

@QueryHandler(GetCalculator)
export class GetCalculatorHandler implements IQueryHandler<GetCalculator> {
  constructor(private readonly views: Views) {}

  execute({ params: { name }, consistency }: GetCalculator): Promise<Result<CalculatorView>> {
    return this.views.read(pricingProjection, consistency, async (reader) => {
      const calculator = await reader.get(calculators, name);
      return calculator ? ok(calculator.view) : notFound('calculator', name);
    });
  }
}

@QueryHandler(ListCalculators)
export class ListCalculatorsHandler implements IQueryHandler<ListCalculators> {
  constructor(private readonly views: Views) {}

  execute({ params, consistency }: ListCalculators): Promise<Result<Page<CalculatorView>>> {
    const search = {
      where: matching({ type: params.type }),
      orderBy: ['position'],
      descending: params.newestFirst,
    } as const;
    return this.views.read(pricingProjection, consistency, (reader) =>
      findPage(reader, calculators, search, params, ({ view }) => view),
    );
  }
}
